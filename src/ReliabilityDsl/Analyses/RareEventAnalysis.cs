using ReliabilityDsl.Binding;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Conditioning;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

/// <summary>An analysis that samples until it reaches a c.o.v., within a cap on evaluations.</summary>
/// <param name="blank">A result of its kind, for the names of its fields.</param>
/// <param name="run">The method.</param>
internal abstract class RareEventAnalysis(
    Func<SamplingResult> blank, Func<Problem, RareSettings, RunContext, AnalysisResult> run) : Analysis
{
    public override string Example => $"{Name}(g, cov = 2%)";

    public override IReadOnlyList<OptionInfo> Options =>
    [
        new("cov", "Stop when the estimate's coefficient of variation is this small; 1% when left out."),
        new("samples", "The most evaluations of g, searches included. When left out, the cap is some 20 s of work on two cores."),
        new("seed", "A whole number that picks the random numbers."),
    ];

    public override IEnumerable<string> FieldNames => blank().Fields().Names;

    public override Solver Configure(AnalysisCall call)
    {
        var settings = ReadSettings(call);
        return (problem, context) => run(problem, settings, context);
    }

    protected static RareSettings ReadSettings(AnalysisCall call) =>
        new(call.Count("samples"), call.Number("cov", above: 0, below: 1), call.Seed);

    protected override Solver ConfigureGiven(AnalysisCall call)
    {
        var settings = ReadSettings(call);
        return (problem, context) =>
            GivenSampling.Run(problem, blank(), settings, (joint, own) => (SamplingResult)run(joint, own, context), context);
    }
}
