using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>The analyses that vary a constant.</summary>
internal static class DesignOutline
{
    public static IEnumerable<Block> Of(DesignResult design, Detail detail)
    {
        var target = $"β = {Digits.Value(design.TargetBeta)} by {design.InnerMethod}";
        if (design.Value is null)
            return [ResultOutline.NoAnswer, new Prose($"No value of {design.Constant} was found that gives {target}.")];
        var interval = design.ValueCi95 is { } range
            ? $"; 95% interval {Digits.Value(range.Low, 4)} to {Digits.Quantity(range.High, design.Unit, 4)}"
            : "";
        return
        [
            new Answer(ValueOf(design)),
            new Prose($"meets the target {target}{interval}. At that value:"),
            .. design.At is { } at ? ResultOutline.Body(at, detail) : [],
        ];
    }

    public static string ValueOf(DesignResult design) =>
        $"{design.Constant} = {Digits.Quantity(design.Value, design.Unit, design.ValueCi95 is null ? 6 : 4)}";

    public static IEnumerable<Block> Of(SweepResult sweep, Detail detail)
    {
        var shown = Thinned(sweep.Points, 2 * detail.Rows);
        var highest = sweep.Points.Max(point => point.Result.Beta is { } beta && double.IsFinite(beta) ? beta : 0);
        yield return new Prose($"{Words.Count(sweep.Points.Count, "value")} of {sweep.Constant}, each by {sweep.InnerMethod}", Tone.Quiet);
        yield return Table.Of(shown)
            .Number(WithUnit(sweep.Constant, sweep.Unit), point => Digits.Value(point.Value, 6))
            .Number("β", point => Digits.Beta(point.Result))
            .Number("pf", point => Digits.Pf(point.Result))
            .Number("c.o.v.", point => point.Result is SamplingResult sampled ? Digits.Percent(sampled.Cov) : "")
            .Text("Note", point => string.Join(", ", point.Result.Warnings.Select(warning => warning.Code).Distinct()))
            .Toned(point => point.Result.IsTrustworthy ? Tone.Plain : Tone.Doubt)
            .Bar(point => point.Result.Beta / highest)
            .Build() with
        {
            Footnote = shown.Count < sweep.Points.Count
                ? $"{Words.Count(shown.Count)} of the values are shown; --csv and --json give all."
                : null,
        };
    }

    public static string WithUnit(string name, string unit) => unit.Length == 0 ? name : $"{name} ({unit})";

    // Evenly spaced points with both ends, and the first few that failed.
    private static List<SweepPoint> Thinned(IReadOnlyList<SweepPoint> points, int most)
    {
        var step = points.Count <= 2 * most ? 1 : (int)Math.Ceiling((points.Count - 1.0) / most);
        var failed = points.Index().Where(entry => !entry.Item.Result.IsTrustworthy).Take(5).Select(entry => entry.Index).ToHashSet();
        return [.. points.Where((_, i) => i % step == 0 || i == points.Count - 1 || failed.Contains(i))];
    }
}
