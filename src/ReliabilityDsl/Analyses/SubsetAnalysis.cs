using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class SubsetAnalysis() : RareEventAnalysis(() => new SubsetResult(), RareMethods.Subset)
{
    public override string Name => "subset";

    public override string Title => "Subset simulation";

    public override string Summary =>
        "Subset simulation: Markov chains follow g down through ever rarer levels. It needs no gradients and suits any shape of region.";
}
