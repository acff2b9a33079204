using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions;

/// <summary>The outcome of one check.</summary>
/// <param name="Name">What must hold.</param>
/// <param name="Fault">Where and how it does not; null if it does.</param>
internal sealed record ConformanceCheck(string Name, string? Fault);

/// <summary>What every distribution must satisfy, so that its functions agree with each other from p = 1e-15 to 1 − 1e-15.</summary>
internal sealed class ConformanceSuite
{
    private static readonly double[] Levels = [1e-15, 1e-12, 1e-9, 1e-6, 1e-4, 1e-2, 0.11, 0.29, 0.47];

    private ConformanceSuite(Distribution distribution)
    {
        Distribution = distribution;
        var all = Levels.Select(p => (Side: -1, Level: p)).Concat(Levels.Reverse().Select(q => (Side: 1, Level: q))).ToList();
        var resolved = all.FindAll(probe => IsResolved(probe.Side, probe.Level));
        Probes = [.. resolved.Select(probe => new Probe(probe.Side, probe.Level, Quantile(probe.Side, probe.Level)))];
        Limits = [.. all.Except(resolved).GroupBy(probe => probe.Side, (side, probes) =>
            $"From a probability of {Words.Number(probes.Max(probe => probe.Level))} on, the {(side < 0 ? "lower" : "upper")} tail has " +
            $"too few digits to be checked. Give its {(side < 0 ? "cdf" : "sf")} without 1 − …, or its density.")];

        double Quantile(int side, double level) => side < 0 ? distribution.Quantile(level) : distribution.Isf(level);
    }

    public Distribution Distribution { get; }

    /// <summary>Quantiles from the far lower tail to the far upper one.</summary>
    public IReadOnlyList<Probe> Probes { get; }

    /// <summary>The tails that the distribution itself says it cannot resolve.</summary>
    public IReadOnlyList<string> Limits { get; }

    public IReadOnlyList<ConformanceCheck> Checks { get; private set; } = [];

    public bool Passed => Checks.All(check => check.Fault is null);

    /// <exception cref="DistributionException">The distribution cannot even give its quantiles.</exception>
    public static ConformanceSuite Run(Distribution distribution)
    {
        var suite = Added.Guarded(distribution.Name, () => new ConformanceSuite(distribution));
        suite.Checks =
            [.. ConformanceRules.For(distribution).Select(rule => new ConformanceCheck(rule.Name, suite.FirstFault(rule.Faults)))];
        return suite;
    }

    private string? FirstFault(Func<ConformanceSuite, IEnumerable<string>> faults)
    {
        try
        {
            return Added.Guarded(Distribution.Name, () => faults(this).FirstOrDefault());
        }
        catch (DistributionException failure)
        {
            return failure.Message;
        }
    }

    // A formula that gives out at 1e-14 has had only a few digits for a good way before that.
    private bool IsResolved(int side, double level)
    {
        var reach = side < 0 ? -Distribution.Resolved.From : Distribution.Resolved.To;
        return level > 1e7 * Numerics.StandardNormal.Sf(reach) || level >= 1e-4;
    }

    /// <summary>The quantile x with the probability <paramref name="Level"/> beyond it, on the side of −1 or 1.</summary>
    public sealed record Probe(int Side, double Level, double X)
    {
        public double Z => -Side * Numerics.StandardNormal.Quantile(Level);

        public string Call => $"{(Side < 0 ? "quantile" : "isf")}({Words.Number(Level)})";
    }
}
