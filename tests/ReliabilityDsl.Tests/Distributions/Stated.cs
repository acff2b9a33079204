using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Tests.Distributions;

/// <summary>Distributions as scripts state them.</summary>
internal static class Stated
{
    public static Distribution Of(string expression, RunOptions? options = null) =>
        Scripts.Run($"let X ~ {expression}", options).Variables[0].Variable.Law.Fixed!;

    public static void AssertConforms(Distribution distribution) =>
        Assert.That(ConformanceSuite.Run(distribution).Checks.Where(check => check.Fault is not null), Is.Empty);
}
