using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class SolveAnalysis() : RareEventAnalysis(() => new SolveResult(), AutoSolver.Run)
{
    public override string Name => "solve";

    public override string Title => "Failure probability";

    public override string Summary =>
        "Finds pf with nothing to tune: it chooses methods, checks them against each other, and says whether the answer is confirmed.";
}
