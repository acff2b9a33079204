using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Dependence;

internal static class Nataf
{
    public static double? NormalCorrelation(CorrelationKind kind, double stated, Distribution? a, Distribution? b) =>
        kind == CorrelationKind.Normal || (a?.Name == "Normal" && b?.Name == "Normal") ? stated : null;
}
