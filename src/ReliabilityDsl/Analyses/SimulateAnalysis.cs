using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Conditioning;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Methods.Simulation;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Analyses;

internal sealed class SimulateAnalysis : Analysis
{
    // Further out, the cells that quantiles are read from grow too wide.
    private const double FarthestTail = 0.001;

    private static readonly Code DrawsNotWritten = new(
        "draws-not-written",
        "The draws of `simulate` could not be written for --samples: the disk is full, or the folder may not be written to.");

    public override string Name => "simulate";

    public override string Title => "Simulation";

    public override string Summary =>
        "Samples a number or a list, and gives the mean, sd, skewness, quantiles and a histogram; for a list, the correlations too.";

    public override string Example => "simulate(g, samples = 1e6)";

    public override IReadOnlyList<OptionInfo> Options =>
    [
        new("samples", "How many samples to take; 1e6 when left out."),
        new("probabilities", "Where to give quantiles, each from 0.1% to 99.9%; [1%; 5%; 25%; 50%; 75%; 95%; 99%] when left out."),
        new("seed", "A whole number that picks the random numbers."),
    ];

    public override IEnumerable<string> FieldNames => new SimulationResult().Fields().Names.Append("effectiveSamples");

    public override bool IsMethod => false;

    public override bool TakesQuantities => true;

    public override Solver Configure(AnalysisCall call) => Configure(call, Simulation.Run);

    protected override Solver ConfigureGiven(AnalysisCall call) => Configure(call, GivenSimulation.Run);

    private static Solver Configure(AnalysisCall call, Func<Problem, SimulationSettings, RunContext, Stream?, SimulationResult> simulate)
    {
        var settings = new SimulationSettings(call.Count("samples") ?? McsSettings.DefaultSamples, call.Seed, Probabilities(call));
        return (problem, context) =>
        {
            if (problem.Quantities.Count is var count and > Simulation.MostQuantities)
            {
                throw OptionErrors.Wrong(
                    call.Span, $"`simulate` takes at most {Simulation.MostQuantities} quantities, not {Words.Count(count)}.");
            }

            try
            {
                return simulate(problem, settings, context, call.OpenDraws?.Invoke());
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException && call.OpenDraws is not null)
            {
                throw DrawsNotWritten.Error(call.Span, $"The draws could not be written: {failure.Message}");
            }
        };
    }

    private static IReadOnlyList<double> Probabilities(AnalysisCall call)
    {
        var probabilities = call.Measures("probabilities", Unit.None) ?? [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99];
        if (probabilities.Count <= 1000 && probabilities.All(p => Math.Min(p, 1 - p) >= FarthestTail * (1 - 1e-9)))
            return probabilities;
        throw OptionErrors.Wrong(
            call.SpanOf("probabilities"),
            "`probabilities` takes up to 1,000 numbers, each from 0.1% to 99.9%.",
            "Write 5% or 0.05, not 5. For a quantile of x further out, use design(x > c, vary = c, pf = …).");
    }
}
