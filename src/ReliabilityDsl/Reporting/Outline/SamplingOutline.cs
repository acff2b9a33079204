using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>The methods that sample.</summary>
internal static class SamplingOutline
{
    public static IEnumerable<Block> Of(SamplingResult result, Detail detail)
    {
        yield return result.Pf is null ? ResultOutline.NoAnswer : new Answer([.. Figures(result)]);
        yield return new Prose($"{Words.Count(result.Evaluations, "evaluation")}, seed {result.Seed}", Tone.Quiet);
        if (result.History.Count > 1)
            yield return History(result, detail);
    }

    public static IEnumerable<string> Figures(SamplingResult result)
    {
        if (result.Beta is { } beta && double.IsFinite(beta))
            yield return $"β = {Digits.Beta(result)}";
        yield return $"pf = {Digits.Pf(result)}";
        if (result.Cov is not null)
            yield return $"c.o.v. {Digits.Percent(result.Cov)}";
        if (result.Ci95 is not null)
            yield return $"95% interval {Digits.Ci95(result)}";
    }

    private static Table History(SamplingResult result, Detail detail) => Table.Of(result.History.TakeLast(detail.Rows))
        .Number("Samples", point => Words.Count(point.Samples))
        .Number("pf", point => Digits.Probability(point.Pf))
        .Number("c.o.v.", point => Digits.Percent(point.Cov))
        .Build();
}
