using ReliabilityDsl.Methods.Conditioning;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class SolveAnalysis() : RareEventAnalysis(() => new SolveResult(), AutoSolver.Run)
{
    public override string Name => "solve";

    public override string Title => "Failure probability";

    public override string Summary =>
        "Finds pf with nothing to tune: it chooses methods, checks them against each other, and says whether the answer is confirmed.";

    protected override Solver ConfigureGiven(AnalysisCall call)
    {
        var settings = ReadSettings(call);
        return (problem, context) => GivenSampling.Solve(problem, settings, context);
    }
}
