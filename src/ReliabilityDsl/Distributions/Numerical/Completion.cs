using System.Collections.Concurrent;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>Makes a whole distribution of one that is stated by a single formula.</summary>
internal static class Completion
{
    private static readonly ConcurrentDictionary<Type, Overridden> Overrides = new();

    /// <summary>The functions that a class defines for itself.</summary>
    [Flags]
    public enum Overridden
    {
        None = 0,
        Pdf = 1,
        Cdf = 2,
        Sf = 4,
        Quantile = 8,
        Isf = 16,
        Mean = 32,
        StandardDeviation = 64,
    }

    /// <summary>From a script's or a caller's formulas. Unless <paramref name="thorough"/>, they are sampled sparingly.</summary>
    public static Distribution Of(CustomFormulas formulas, bool thorough)
    {
        if (!(formulas.Lower < formulas.Upper))
        {
            throw new DistributionException(
                "upper", $"upper must be above lower, but they are {Words.Number(formulas.Upper)} and {Words.Number(formulas.Lower)}.");
        }

        return (formulas.Pdf, formulas.Cdf ?? formulas.Sf, formulas.Quantile) switch
        {
            (not null, null, null) => new FromDensity(formulas, thorough),
            (null, not null, null) => new FromCdf(formulas, thorough),
            (null, null, not null) => new FromQuantile(formulas, thorough),
            _ => throw new DistributionException(
                null,
                "Custom takes exactly one of pdf, cdf, sf and quantile, or cdf together with sf.",
                "Write Custom(pdf = fun x -> …, lower = 0)."),
        };
    }

    /// <summary>From the functions that a class overrides. A density resolves both tails, so it is preferred to a CDF alone.</summary>
    public static Distribution Of(Distribution partial, bool thorough)
    {
        var given = OverriddenBy(partial);
        var support = new CustomFormulas
        {
            Lower = partial.Lower,
            Upper = partial.Upper,
            Landmarks = [.. partial.Parameters.Select(parameter => parameter.Value)],
        };
        Func<double, double>? pdf = given.HasFlag(Overridden.Pdf) ? partial.Pdf : null;
        Func<double, double>? cdf = given.HasFlag(Overridden.Cdf) ? partial.Cdf : null;
        Func<double, double>? sf = given.HasFlag(Overridden.Sf) ? partial.Sf : null;
        if (pdf is not null && (cdf is null || sf is null))
            return Normalised(partial.Name, (FromDensity)Of(support with { Pdf = pdf }, thorough));
        if ((cdf ?? sf) is not null)
            return Of(support with { Cdf = cdf, Sf = sf, Derivative = pdf }, thorough);
        return given.HasFlag(Overridden.Quantile)
            ? Of(support with { Quantile = partial.Quantile }, thorough)
            : throw new DistributionException(null, $"The class of {partial.Name} must override Pdf, Cdf, Sf or Quantile.");
    }

    public static Overridden OverriddenBy(Distribution distribution) => Overrides.GetOrAdd(distribution.GetType(), type =>
        Enum.GetValues<Overridden>()
            .Where(member => (type.GetMethod(member.ToString(), [typeof(double)]) ?? type.GetMethod($"get_{member}", [])) is { } method
                && method.DeclaringType != typeof(Distribution))
            .Aggregate(Overridden.None, (all, member) => all | member));

    private static FromDensity Normalised(string name, FromDensity table) =>
        Math.Abs(table.Total - 1) < 1e-6 ? table : throw new DistributionException(
            null,
            $"The density of {name} integrates to {Words.Number(table.Total, 8)}, not 1.",
            "Check the factor in its Pdf, and its Lower and Upper.");
}
