using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions;

/// <summary>Conditions on arguments that several families share.</summary>
internal static class Require
{
    /// <summary>The most distributions that one may be built from.</summary>
    public const int MostParts = 1_000;

    public static int Size(int parts) =>
        parts <= MostParts
            ? parts
            : throw new DistributionException(null, $"A distribution can be built from at most {Words.Count(MostParts)} others.");

    /// <summary>mean − shift, for a family whose values all lie above its shift.</summary>
    public static double MeanAbove(string family, double mean, double shift, string parameter = "mean") =>
        mean > shift ? mean - shift : throw new DistributionException(
            parameter,
            $"{family} has only values above {(shift == 0 ? "0" : $"its shift of {Words.Number(shift)}")}, " +
            $"so its {parameter} cannot be {Words.Number(mean)}.",
            shift == 0 && mean < 0 ? "Model its size, and put the sign in the formula." : null);

    /// <summary>Probabilities or weights that add up to 1, but for rounding in the last digit written, which is divided out.</summary>
    public static double[] Shares(string parameter, IReadOnlyList<double> shares, int count, string ofWhat)
    {
        if (shares.Count != count || count == 0)
        {
            throw new DistributionException(
                parameter,
                count == 0
                    ? $"The list of {ofWhat} is empty."
                    : $"There are {Words.Count(count)} {ofWhat} but {Words.Count(shares.Count)} {parameter}.");
        }

        if (!shares.All(share => share >= 0))
            throw new DistributionException(parameter, $"The {parameter} cannot be negative, but one is {Words.Number(shares.Min())}.");
        var sum = shares.Sum();
        return Math.Abs(sum - 1) <= 1.001e-6 ? [.. shares.Select(share => share / sum)] : throw new DistributionException(
            parameter,
            $"The {parameter} must add up to 1, but they add up to {Words.Number(sum, 9)}.",
            "Correct them, or divide each by their sum.");
    }
}
