using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions.Families;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Data;

/// <summary>Tells when it matters that an ordinary fit takes its estimates to be exact.</summary>
internal static class ShortRecord
{
    /// <summary>With more values, the parameters' uncertainty counts only so far out that the choice of family counts for more.</summary>
    public const int MostValues = 30;

    // The least factor on a tail's probability that is worth a warning. A longer record is let off more: a factor of 4 at 20 values.
    private const double LeastFactor = 2;
    private const double FactorPerValue = 0.2;

    private static readonly Code Short = new(
        "short-record",
        "A fit by \"mle\" or \"moments\" takes its estimates to be exact. From 30 values or fewer, and this far into the tail, their " +
        "uncertainty would at least double the probability, as judged by Student's form for a normal. " +
        "`fit(…, method = \"bayes\")` carries that uncertainty.");

    /// <param name="variable">What was fitted.</param>
    /// <param name="z">The normal score at which the fit is used.</param>
    /// <param name="count">How many values were observed.</param>
    /// <param name="knowsScale">Whether only a location was estimated.</param>
    public static ResultWarning? At(string variable, double z, int count, bool knowsScale)
    {
        if (count is < 2 or > MostValues || !(Math.Abs(z) < StandardNormal.Reach))
            return null;
        var predictive = knowsScale
            ? StandardNormal.Sf(Math.Abs(z) / Math.Sqrt(1 + 1.0 / count))
            : new StudentT(count - 1, 0, 1).Sf(Math.Abs(z) * Math.Sqrt((count - 1.0) / (count + 1)));
        var fitted = StandardNormal.Sf(Math.Abs(z));
        return predictive < Math.Max(LeastFactor, FactorPerValue * count) * fitted ? null : Short.Warning(
            $"{variable} is used at a tail probability of {Words.Number(fitted, 2)}, with parameters from only " +
            $"{Words.Count(count, "value")} taken to be exact, which is on the unsafe side. Fit it with `method = \"bayes\"`.");
    }
}
