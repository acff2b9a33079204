using ReliabilityDsl.Distributions;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Data;

/// <summary>Every continuous family fitted to the same data.</summary>
/// <param name="Fits">By rising AIC, so the best is first.</param>
/// <param name="Refused">The families that could not be fitted, and why.</param>
internal sealed record FitRanking(IReadOnlyList<Fit> Fits, IReadOnlyList<(string Family, string Reason)> Refused)
{
    // More reasons than this would bury the first.
    private const int MostReasons = 3;

    /// <exception cref="Diagnostics.ScriptException">None of the families can be fitted.</exception>
    public static FitRanking Of(
        IReadOnlyList<DistributionFamily> families, IReadOnlyList<double> data, string method, CancellationToken cancellation)
    {
        if (FitRequest.FaultIn(data, Unit.None) is { } fault)
            throw FitErrors.Cannot(default, fault);
        var tried = families.Where(family => !family.IsDiscrete).AsParallel().AsOrdered().WithCancellation(cancellation).Select(Try)
            .ToList();
        if (tried.TrueForAll(one => one.Fit is null))
        {
            var reasons = tried.Select(one => one.Reason).Take(MostReasons).DefaultIfEmpty("Only continuous distributions can be fitted.");
            var none = $"No family can be fitted to these {Words.Count(data.Count, "value")}.";
            throw FitErrors.Cannot(default, string.Join(' ', tried.Count > 1 ? reasons.Prepend(none) : reasons));
        }

        return new(
            [.. tried.Select(one => one.Fit).OfType<Fit>().OrderBy(fit => fit.Aic)],
            [.. tried.Where(one => one.Fit is null).Select(one => (one.Family, one.Reason))]);

        (string Family, Fit? Fit, string Reason) Try(DistributionFamily family)
        {
            // With its threshold at the least value, it would win on AIC against families that have a lower tail to account for.
            if (family.Estimator.NeedsThreshold && families.Count > 1)
                return (family.Name, null, $"{family.Name} needs a threshold: use fit({family.Name}, data, location = …).");
            try
            {
                return (family.Name, Fit.Of(new FitRequest(family, data, method), cancellation), "");
            }
            catch (DistributionException reason)
            {
                return (family.Name, null, reason.Message);
            }
        }
    }
}
