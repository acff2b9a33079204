using ReliabilityDsl.Distributions.Derived;
using ReliabilityDsl.Distributions.Numerical;

namespace ReliabilityDsl.Distributions;

public abstract partial class Distribution
{
    /// <summary>A built-in distribution, as a script states it: <c>Create("Weibull", ("mean", 38), ("cov", 0.15))</c>.</summary>
    /// <exception cref="DistributionException">There is no such family, or the arguments make no distribution.</exception>
    public static Distribution Create(string family, params ReadOnlySpan<(string Name, double Value)> arguments)
    {
        var given = new DistributionArguments();
        foreach (var (name, value) in arguments)
            given[name] = value;
        return Create(family, given);
    }

    /// <summary>A built-in distribution, from arguments that may hold lists.</summary>
    /// <exception cref="DistributionException">There is no such family, or the arguments make no distribution.</exception>
    public static Distribution Create(string family, DistributionArguments arguments) =>
        Catalogue.BuiltIn.Find(family)?.Create(arguments) ?? throw new DistributionException(
            null,
            $"There is no distribution named '{family}'.",
            $"The families are {Text.Words.List(Catalogue.BuiltIn.Names, most: 100)}.");

    /// <summary>A distribution given that its value is from <paramref name="lower"/> to <paramref name="upper"/>, both included.</summary>
    /// <exception cref="DistributionException">It has no probability there.</exception>
    public static Distribution Truncated(
        Distribution distribution, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity) =>
        Truncation.Of(distribution, lower, upper);

    /// <summary>The largest of n independent values: F(x)ⁿ. n need not be whole.</summary>
    /// <exception cref="DistributionException">n is not above 0.</exception>
    public static Distribution Maximum(Distribution distribution, double n) => Extreme.Of(distribution, n, largest: true);

    /// <summary>The smallest of n independent values: 1 − (1 − F(x))ⁿ. n need not be whole.</summary>
    /// <exception cref="DistributionException">n is not above 0.</exception>
    public static Distribution Minimum(Distribution distribution, double n) => Extreme.Of(distribution, n, largest: false);

    /// <summary>One of several distributions, chosen with the given probabilities.</summary>
    /// <exception cref="DistributionException">The weights are not one for each part, or do not add up to 1.</exception>
    public static Distribution Mixture(IReadOnlyList<Distribution> parts, IReadOnlyList<double> weights) =>
        Derived.Mixture.Of(parts, weights);

    /// <summary>A continuous distribution from a formula, which is checked over the whole support.</summary>
    /// <exception cref="DistributionException">The formula is no distribution.</exception>
    public static Distribution Custom(CustomFormulas formulas) => Completion.Of(formulas, thorough: true);

    /// <summary>The same from far fewer values of the formula, for use on one sample.</summary>
    /// <exception cref="DistributionException">Even those show that it is no distribution.</exception>
    internal static Distribution CustomUnchecked(CustomFormulas formulas) => Completion.Of(formulas, thorough: false);
}
