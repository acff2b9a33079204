using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Simulation;

/// <summary>Makes the result of a simulation from its totals, with the doubts that they raise.</summary>
internal static class SimulationReport
{
    // Leaving out more undefined samples than this would bias the tails.
    private const double TolerableUndefinedShare = 1e-3;

    // Ten samples beyond a quantile, less a little so that rounding does not count against 1% of 1,000.
    private const double FewestBeyondQuantile = 9.99;

    // One sample dominates if it makes this share of the variance. Among fewer samples, one may well do so for any quantity.
    private const double DominantShare = 0.2;
    private const int FewestToJudgeDominance = 200;

    private static readonly Code HeavyTail = new(
        "unsettled-moments",
        "One sample made over a fifth of the variance, so the tail is heavy or has been sampled too thinly. The mean, sd, skewness " +
        "and correlations may change a great deal with the seed, or may not exist at all. The quantiles do not suffer from this.");

    private static readonly Code ThinTail = new(
        "few-samples-beyond-quantile",
        "Fewer than ten samples lie beyond a quantile, so it is little more than the most extreme sample. Take more samples.");

    public static SimulationResult Of(Problem problem, SimulationSettings settings, SimulationTotals totals, UndefinedExample? example)
    {
        var moments = totals.Moments;
        var count = problem.Quantities.Count;
        var undefined = totals.Samples - moments.Count;
        var stands = moments.Count > 0 && undefined <= TolerableUndefinedShare * totals.Samples;
        List<QuantitySummary> summaries = [.. problem.Quantities.Select((quantity, i) => stands
            ? Summary(quantity, moments, i, totals.Cut()[i], settings.Probabilities)
            : new QuantitySummary(quantity.Name, quantity.Unit))];

        var warnings = new List<ResultWarning>();
        if (example is not null)
        {
            var consequence = stands ? "Those samples are left out." : "That is over 0.1%, so there is no answer.";
            warnings.Add(
                UndefinedSamples.Warning(problem, example.Name, example.Quantity, undefined, totals.Samples, example.Point, consequence));
        }

        if (totals.Samples < settings.Samples)
            warnings.Add(McsVerdict.Interrupted(totals.Samples));
        return new SimulationResult
        {
            Converged = stands,
            Evaluations = totals.Draws,
            Samples = totals.Samples,
            Undefined = undefined,
            Seed = settings.Seed,
            Probabilities = settings.Probabilities,
            Quantities = [.. summaries.Zip(problem.Quantities, MissingMoments.Pruned)],
            Correlation = stands && count > 1 ? moments.Correlations() : null,
            Warnings = stands ? [.. warnings, .. Doubts(summaries, moments, settings.Probabilities)] : warnings,
        };
    }

    private static QuantitySummary Summary(
        Quantity quantity, RunningMoments moments, int i, RankCells cells, IReadOnlyList<double> probabilities) =>
        new(quantity.Name, quantity.Unit)
        {
            Mean = Finite(moments.Means[i]),
            MeanError = Finite(moments.Sd(i) / Math.Sqrt(moments.Count)),
            Sd = Finite(moments.Sd(i)),
            Skewness = Finite(moments.Skewness(i)),
            Min = cells.Quantile(0),
            Median = cells.Quantile(0.5),
            Max = cells.Quantile(1),
            Quantiles = [.. probabilities.Select(probability => new QuantilePoint(probability, cells.Quantile(probability)))],
            Histogram = cells.Histogram(),
        };

    private static IEnumerable<ResultWarning> Doubts(
        List<QuantitySummary> summaries, RunningMoments moments, IReadOnlyList<double> probabilities)
    {
        var unsettled = summaries.Where(IsUnsettled).Select(summary => $"`{summary.Name}`").ToList();
        if (unsettled.Count > 0)
            yield return HeavyTail.Warning($"A single sample dominates the moments of {Words.List(unsettled)}. Go by the quantiles.");
        var thin = probabilities.Where(p => Math.Min(p, 1 - p) * moments.Count < FewestBeyondQuantile)
            .Select(p => Words.Percent(p, 6))
            .ToList();
        if (thin.Count > 0)
            yield return ThinTail.Warning($"With {Words.Count(moments.Count, "sample")}, the quantiles at {Words.List(thin)} are rough.");

        bool IsUnsettled(QuantitySummary summary, int i)
        {
            if (summary.Mean is not { } mean)
                return true;
            if (moments.Count < FewestToJudgeDominance)
                return false;
            if (summary.Sd is null)
                return true;
            var farthest = Math.Max(summary.Max!.Value - mean, mean - summary.Min!.Value);
            return farthest * farthest > DominantShare * moments.SumOfSquares(i);
        }
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
