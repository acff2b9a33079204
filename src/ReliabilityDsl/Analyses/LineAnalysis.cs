using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class LineAnalysis() : RareEventAnalysis(() => new LineResult("line"), RareMethods.Line)
{
    public override string Name => "line";

    public override string Title => "Line sampling";

    public override string Summary =>
        "Line sampling: exact integrals along lines towards each design point. Very precise where the surface is nearly flat.";
}
