using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class McsAnalysis : Analysis
{
    public override string Name => "mcs";

    public override string Title => "Monte Carlo simulation";

    public override string Summary =>
        "Monte Carlo simulation: pf is the share of samples that fail. It assumes nothing about g, and needs about 1/(pf·cov²) samples.";

    public override string Example => "mcs(g, samples = 1e6)";

    public override IReadOnlyList<OptionInfo> Options =>
    [
        new("samples", "How many samples to take; 1e6 when neither this nor `cov` is given. With `cov`, the most to take."),
        new("cov",
            "Stop when the estimate's coefficient of variation is this small. Without `samples`, the cap is 2e9, less for a large model."),
        new("seed", "A whole number that picks the random numbers."),
        new("sampler", "\"random\" (when left out), \"lhs\" (Latin hypercube) or \"sobol\" (scrambled Sobol′ points)."),
    ];

    public override IEnumerable<string> FieldNames => new McsResult().Fields().Names;

    public override Solver Configure(AnalysisCall call)
    {
        var settings = new McsSettings(call.Count("samples"), call.Number("cov", above: 0, below: 1), call.Seed);
        return call.Choice("sampler", "random", "lhs", "sobol") switch
        {
            "lhs" => (problem, context) => ReplicatedSampling.OnHypercubes(problem, settings, context),
            "sobol" => (problem, context) => ReplicatedSampling.OnSobolPoints(problem, settings, context),
            _ => (problem, context) => MonteCarlo.Run(problem, settings, context),
        };
    }
}
