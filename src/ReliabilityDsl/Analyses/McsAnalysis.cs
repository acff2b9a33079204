using ReliabilityDsl.Binding;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Conditioning;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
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
        var settings = ReadSettings(call);
        var sampler = ReadSampler(call);
        return (problem, context) => sampler(problem, settings, context);
    }

    protected override Solver ConfigureGiven(AnalysisCall call)
    {
        var settings = ReadSettings(call);
        var sampler = ReadSampler(call);
        var asked = new RareSettings(settings.Samples ?? McsSettings.DefaultSamples, settings.Cov, settings.Seed);
        return (problem, context) => GivenSampling.Run(
            problem,
            new McsResult(),
            asked,
            (joint, own) => sampler(joint, settings with { Cov = own.Cov, Seed = own.Seed }, context),
            context);
    }

    private static McsSettings ReadSettings(AnalysisCall call) =>
        new(call.Count("samples"), call.Number("cov", above: 0, below: 1), call.Seed);

    private static Func<Problem, McsSettings, RunContext, McsResult> ReadSampler(AnalysisCall call) =>
        call.Choice("sampler", "random", "lhs", "sobol") switch
        {
            "lhs" => ReplicatedSampling.OnHypercubes,
            "sobol" => ReplicatedSampling.OnSobolPoints,
            _ => (problem, settings, context) => MonteCarlo.Run(problem, settings, context),
        };
}
