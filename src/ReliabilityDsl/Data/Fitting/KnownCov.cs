using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Data;

/// <summary>
/// A coefficient of variation that is known beforehand, as the native parameter that it holds. For LogNormal, Weibull, Frechet and
/// Gamma that is the shape. For Normal and its like it is the scale, at the mean of the data, as EN 1990 Annex D takes it.
/// </summary>
internal static class KnownCov
{
    public const string Option = "cov";

    /// <exception cref="DistributionException">The c.o.v. settles no one parameter, or that one is given too.</exception>
    public static FitRequest Holding(FitRequest request, double cov)
    {
        var family = request.Family;
        var holdsShape = (family.StandardForms & (StandardForms.ProportionalToMean | StandardForms.ExpOfNormal)) != 0;
        var holdsScale = family.StandardForms.HasFlag(StandardForms.MeanAndSd) && !family.StandardForms.HasFlag(StandardForms.Bounds);
        var native = $"Give one of {family.ParameterSets[0]}.";
        if (!(cov > 0))
            throw new DistributionException(Option, "`cov` must be above 0.");
        if (!holdsShape && !holdsScale)
            throw new DistributionException(Option, $"A fit of {family.Name} cannot hold `cov`.", native);
        if (request.Held.Count > 0 || request.EstimatesShift)
            throw new DistributionException(Option, "A fit that holds `cov` takes no other parameter and no shift.", native);
        if (holdsScale && (request.Censored.Count > 0 || request.Data.DefaultIfEmpty().Average() == 0))
            throw new DistributionException(Option, $"For {family.Name}, `cov` needs complete data whose mean is not 0.", native);

        var member = family.Create(new() { ["mean"] = holdsShape ? 1 : request.Data.Average(), [Option] = cov });
        var held = holdsShape ? member.Parameters.First(p => p is { UnitPower: 0, IsLogarithm: false }) : member.Parameters[^1];
        return request with { Held = new Dictionary<string, double> { [held.Name] = held.Value } };
    }
}
