using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.MonteCarlo;

/// <summary>What a call of <c>mcs</c> asks for.</summary>
/// <param name="Samples">Exactly this many; with <paramref name="Cov"/>, at most this many.</param>
/// <param name="Cov">Stop after the first block at which the estimate's coefficient of variation is this small.</param>
/// <param name="Seed">Addresses the random streams.</param>
internal sealed record McsSettings(long? Samples, double? Cov, long Seed)
{
    public const long DefaultSamples = 1_000_000;
    public const long DefaultCap = 2_000_000_000;

    // Operations on one sample, all told, after which a run to a c.o.v. gives up: a minute or so.
    private const long DefaultWork = 100_000_000_000;

    // A long sum or product counts as one more operation for every so many operands.
    private const int OperandsPerOperation = 8;

    /// <summary>The most samples to take.</summary>
    public long Limit(Problem problem)
    {
        if (Samples is not null || Cov is null)
            return Samples ?? DefaultSamples;
        var operations = problem.LimitState.Nodes.Sum(node =>
            1L + (node.Operands.Length / OperandsPerOperation) + (long)(node.Joint?.Work ?? 0));
        var wholeMillions = DefaultWork / operations / DefaultSamples * DefaultSamples;
        return Math.Clamp(wholeMillions, DefaultSamples, DefaultCap);
    }
}
