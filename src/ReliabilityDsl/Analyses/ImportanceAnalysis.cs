using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class ImportanceAnalysis() : RareEventAnalysis(() => new ImportanceResult(), RareMethods.Importance)
{
    public override string Name => "importance";

    public override string Title => "Importance sampling";

    public override string Summary =>
        "Importance sampling around every failure region found, adapted by cross-entropy. The quickest method for most small pf.";
}
