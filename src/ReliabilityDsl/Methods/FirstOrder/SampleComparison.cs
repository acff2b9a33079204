using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>Holds the pf that FORM or SORM is about to report against its <see cref="CheckSample"/>.</summary>
internal static class SampleComparison
{
    // A wider gap than this factor is reported. It lies midway between a good answer (1.25) and a bad one (3).
    private const double TolerableFactor = 1.9;

    // A sample within this factor, and with at most this c.o.v., shows that the shape of the surface did pf no harm.
    private const double AgreeingFactor = 1.3;
    private const double ConvincingCov = 0.12;

    // A sample with a larger c.o.v. than this gives only a hint of pf.
    private const double UsefulCov = 0.3;

    // Nearer to 1 than this, pf has too few digits left to tell the probability of survival.
    private const double LeastSurvival = 1e-12;

    private static readonly Code Curved = new(
        "strongly-curved",
        "FORM replaces the surface g = 0 by a plane, and SORM by a paraboloid. A short sample found the real surface far from that. " +
        "The cause may be strong curvature, slight curvature in each of many variables, or failure somewhere else, as beside a pole. " +
        "`solve` gives pf.");

    /// <summary>Whether a result has a sample that is precise enough to vouch for it or against it.</summary>
    public static bool IsTelling(FormResult result) => result.Sampled?.Cov < UsefulCov;

    /// <summary>Whether a result's sample is far from it.</summary>
    public static bool IsContradicted(FormResult result) => Ratio(result) is not (null or (< TolerableFactor and > 1 / TolerableFactor));

    /// <summary>The result, with a warning if its sample is far from it.</summary>
    public static T Judged<T>(T result)
        where T : FormResult =>
        Ratio(result) is { } ratio and not (< TolerableFactor and > 1 / TolerableFactor)
            ? (T)(result with { Warnings = [.. result.Warnings, Curved.Warning(Describe(result.Pf!.Value, result.Sampled!.Value, ratio))] })
            : result;

    /// <summary>The result, without its doubts about the shape of the surface if its sample bears out its pf.</summary>
    public static T Cleared<T>(T result)
        where T : FormResult =>
        Ratio(result) is < AgreeingFactor and > 1 / AgreeingFactor && result.Sampled?.Cov < ConvincingCov
            ? (T)(result with { Warnings = [.. result.Warnings.Where(warning => !SearchWarnings.IsOfShape(warning))] })
            : result;

    // The sample's probability over the result's, for the rarer of failure and survival.
    private static double? Ratio(FormResult result)
    {
        if (result is not { Converged: true, Pf: > 0 and < 1 - LeastSurvival and var pf, Sampled: { } sampled })
            return null;
        return pf <= 0.5 ? sampled.Pf / pf : (1 - sampled.Pf) / (1 - pf);
    }

    private static string Describe(double pf, SampledProbability sampled, double ratio)
    {
        var subject = pf <= 0.5 ? "pf" : "1 − pf";
        var direction = ratio > 1 ? "higher" : "lower";
        if (!(sampled.Cov < UsefulCov))
            return $"A short sample could not confirm this result, and suggests that {subject} is much {direction}. Use `solve`.";
        var factor = Words.Number(Math.Max(ratio, 1 / ratio), 2);
        var value = Words.Number(pf <= 0.5 ? sampled.Pf : 1 - sampled.Pf, 2);
        return $"A short sample puts {subject} near {value}, about {factor} times {direction} than this result. Use `solve`.";
    }
}
