using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class DirectionalAnalysis() : RareEventAnalysis(LineResult.OfRays, RareMethods.Directional)
{
    public override string Name => "directional";

    public override string Title => "Directional sampling";

    public override string Summary =>
        "Directional sampling: exact integrals along random rays from the origin. It suits any shape, in up to about ten variables.";
}
