using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Data;

/// <summary>One end of a distribution, by which fits to the same data can be compared.</summary>
/// <param name="IsUpper">Whether it is the end of the high values.</param>
internal sealed record Tail(bool IsUpper)
{
    // A tail is lighter than the record if fewer than this share of such records would reach as far as the record does.
    private const double Plausible = 0.05;

    // The range of the probabilities that designs rest on.
    private static readonly double[] Probabilities = [1e-3, 1e-5, 1e-7];

    public static IReadOnlyList<Tail> Both { get; } = [new(IsUpper: false), new(IsUpper: true)];

    public Tail Opposite => new(!IsUpper);

    /// <summary>The bound that the fit puts close to the data at this end, if it does.</summary>
    public double? FittedBound(Fit fit) => IsUpper
        ? (fit.IsBoundedAbove ? fit.Distribution.Upper : null)
        : (fit.IsBoundedBelow ? fit.Distribution.Lower : null);

    /// <summary>The first of the fits that is more cautious at this end than <paramref name="best"/>, and agrees with the data.</summary>
    public Fit? MoreCautious(Fit best, IEnumerable<Fit> fits) => fits.FirstOrDefault(fit =>
        FittedBound(fit) is null && !FitErrors.IsRejected(fit) && IsAsHeavy(fit, best) && ReachesTheRecord(fit));

    /// <summary>Whether the first fit's quantiles lie at least as far out as the second's.</summary>
    public bool IsAsHeavy(Fit fit, Fit other) =>
        Array.TrueForAll(Probabilities, p => Reach(fit.Distribution, p) >= Reach(other.Distribution, p));

    // The most extreme of n values stays short of x with the probability (1 − P(beyond x))ⁿ.
    private bool ReachesTheRecord(Fit fit)
    {
        var logShort = IsUpper ? fit.Distribution.LogCdf(fit.Data[^1]) : fit.Distribution.LogSf(fit.Data[0]);
        return 1 - Math.Exp(fit.Data.Count * logShort) >= Plausible;
    }

    private double Reach(Distribution distribution, double p) => IsUpper ? distribution.Isf(p) : -distribution.Quantile(p);
}
