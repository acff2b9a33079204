using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>The methods that sample, and <c>solve</c>, which weighs them against each other.</summary>
internal static class SamplingOutline
{
    private const int MostRegions = 8;

    public static IEnumerable<Block> Of(SamplingResult result, Detail detail) =>
    [
        result.Pf is null ? ResultOutline.NoAnswer : Answer.Of(result.Finding),
        .. result is SolveResult { Pf: not null } judged ? [VerdictOf(judged)] : Array.Empty<Block>(),
        new Prose(string.Join(", ", Effort(result).Append($"seed {Digits.Whole(result.Seed)}")), Tone.Quiet),
        .. result switch
        {
            McsResult { History.Count: > 1 } => [History(result, detail)],
            ImportanceResult importance => Regions(importance.Regions),
            SubsetResult { Levels.Count: > 0 } subset => [Levels(subset, detail)],
            KrigingResult { SurrogateBounds: { } bounds } =>
                [new Prose($"The surrogate's error alone leaves pf between {Digits.Probability(bounds.Low, 3)} and " +
                    $"{Digits.Probability(bounds.High, 3)}.")],
            SolveResult solve => Findings(solve, detail),
            _ => [],
        },
    ];

    public static Prose VerdictOf(SolveResult solve) =>
        solve.Verdict == Verdict.Confirmed ? new("✓ confirmed", Tone.Good) : new("✗ UNCONFIRMED: do not rely on this number", Tone.Bad);

    private static IEnumerable<string> Effort(SamplingResult result)
    {
        var evaluations = Words.Count(result.Evaluations, "evaluation");
        string?[] parts = result switch
        {
            McsResult mcs =>
            [
                $"{Words.Count(mcs.Failures, "failure")} in {Words.Count(mcs.Samples, "sample")}",
                mcs.Undefined > 0 ? $"{Words.Count(mcs.Undefined)} undefined" : null,
                mcs.Sampler == "random" ? null : $"{mcs.Sampler} sampler",
            ],
            ImportanceResult { EffectiveSamples: { } effective } =>
                [evaluations, $"worth {Words.Count((long)effective, "failure")} of equal weight"],
            SubsetResult subset => [$"{evaluations} in {Words.Count(subset.Repeats, "independent run")}"],
            LineResult line => [$"{evaluations} on {Words.Count(line.Lines, line.AreRays ? "ray" : "line")}"],
            KrigingResult kriging => [$"{evaluations} in {Words.Count(kriging.Batches)} {(kriging.Batches == 1 ? "batch" : "batches")}"],
            _ => [evaluations],
        };
        return parts.OfType<string>();
    }

    private static Table History(SamplingResult result, Detail detail)
    {
        var rows = new List<Row>();
        for (var i = Math.Max(0, result.History.Count - detail.Rows); i < result.History.Count; i++)
        {
            var (samples, pf, cov, _) = result.History[i];
            rows.Add(new([Words.Count(samples), Digits.Probability(pf), Digits.Percent(cov)]));
        }

        return new([new("Samples", IsNumber: true), new("pf", IsNumber: true), new("c.o.v.", IsNumber: true)], rows);
    }

    private static Table Levels(SubsetResult subset, Detail detail)
    {
        var unit = subset.LevelsAreOfG ? subset.Problem?.Subject.Unit ?? Units.Unit.None : Units.Unit.None;
        return Table.Of(subset.Levels.Index()).Folded(2 * detail.Rows)
            .Number("Level", level => Words.Count(level.Index + 1))
            .Number(DesignOutline.WithUnit(subset.LevelsAreOfG ? "g below" : "Margin below", unit.Symbol),
                level => Digits.Value(unit.FromSI(level.Item.Threshold), 4))
            .Number("Probability", level => Digits.Probability(level.Item.Probability, 3))
            .Build();
    }

    private static IEnumerable<Block> Findings(SolveResult solve, Detail detail) =>
    [
        .. solve.ProvedBounds is { Low: 0, High: 1 } ? [] : new[] { new Prose(ProvedBounds(solve.ProvedBounds)) },
        new Prose(solve.Summary),
        .. solve.Evidence.Count > 0 ? [Evidence(solve)] : Array.Empty<Block>(),
        .. solve.Life is null ? Regions(solve.Regions) : Points(solve, detail),
        .. solve.Importance is { Count: > 1 } importance
            ? [FirstOrderOutline.Importance(importance, detail with { Rows = detail.Rows / 2 })]
            : Array.Empty<Block>(),
    ];

    // Evenly spaced points, counted back from the last.
    private static Block[] Points(SolveResult solve, Detail detail)
    {
        var every = (solve.Points.Count + (detail.Rows * 2 / 3) - 1) / (detail.Rows * 2 / 3);
        var table = Table.Of(solve.Points.Where((_, i) => i == 0 || (solve.Points.Count - 1 - i) % every == 0))
            .Number(DesignOutline.WithUnit("Time", solve.Life!.Unit.Symbol), point => Digits.Value(point.Time))
            .Number("pf so far", point => Digits.Probability(point.Pf, 3))
            .Number("c.o.v.", point => Digits.Percent(point.Cov))
            .Number("β", point => point.Pf is > 0 and < 1 ? Digits.Fixed(point.Beta, 2) : Digits.Unknown)
            .Number("Hazard of the step", point => Digits.Probability(point.Hazard, 3))
            .Number("c.o.v.", point => Digits.Percent(point.HazardCov))
            .Build();
        var shown = $"{Words.Count(table.Rows.Count)} of {Words.Count(solve.Points.Count)} points; --json lists all.";
        return solve.Points.Count == 0 ? [] : [every > 1 ? table with { Footnote = shown } : table];
    }

    // Rounded outwards, so that what is printed is proved too.
    private static string ProvedBounds(Interval bounds)
    {
        return $"Proved: {Outwards(bounds.Low, Math.Floor)} ≤ pf ≤ {Outwards(bounds.High, Math.Ceiling)}";

        static string Outwards(double p, Func<double, double> round)
        {
            const int Figures = 3;
            var unit = Math.Pow(10, Math.Floor(Math.Log10(p)) - (Figures - 1));
            return Digits.Probability(p is 0 or 1 ? p : round(p / unit) * unit, Figures);
        }
    }

    private static Table Evidence(SolveResult solve) => Table.Of(solve.Evidence)
        .Text("Evidence", result => ResultOutline.NameOf(result.Method))
        .Number("pf", result => result.Pf is null ? "no answer" : Digits.Pf(result))
        .Number("c.o.v.", result => result is SamplingResult { Cov: not null } sampled ? Digits.Percent(sampled.Cov) : "")
        .Text("95% interval", result => result is SamplingResult { Ci95: not null } sampled ? Digits.Ci95(sampled) : "")
        .Number("Evaluations", result => Words.Count(result.Evaluations))
        .Text("Note", result => string.Join(", ", result.Warnings.Select(warning => warning.Code).Distinct()))
        .Build();

    private static Block[] Regions(IReadOnlyList<FailureRegion> regions) => regions.Count == 0 ? [] :
    [
        Table.Of(regions.Index()).Folded(MostRegions)
            .Number("Region", region => Words.Count(region.Index + 1))
            .Number("Share of pf", region => Digits.Fixed(100 * region.Item.Share, 0) + "%")
            .Number("Distance", region => Digits.Fixed(region.Item.Distance, 3))
            .Text(
                regions.All(region => region.IsDesignPoint) ? "Design point" : "Likely failure point",
                region => ModelOutline.Point(region.Item.Point, name => Math.Abs(region.Item.U.GetValueOrDefault(name))))
            .Build(),
    ];
}
