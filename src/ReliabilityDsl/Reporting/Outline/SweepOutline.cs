using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>A sweep as a table, with a row for each point.</summary>
internal static class SweepOutline
{
    private const int ValueDigits = 6;

    // Of the constants that a search finds, so many have a column.
    private const int MostFound = 6;

    public static IEnumerable<Block> Of(SweepResult sweep, Detail detail)
    {
        var shown = Thinned(sweep.Points, 2 * detail.Rows);
        var table = Table.Of(shown);
        foreach (var axis in sweep.Axes)
        {
            var digits = axis.DigitsToTellApart(ValueDigits);
            var title = DesignOutline.WithUnit(axis.Name, axis.Unit.Symbol);
            table.Number(title, point => Digits.Value(point.ValueOf(axis.Name) ?? point.Value, digits));
        }

        var found = sweep.Found;
        foreach (var (name, unit) in found.Take(MostFound))
            table.Number(DesignOutline.WithUnit(name, unit), point => Digits.Value(point.ValueOf(name)));
        if (sweep.Points.Select(point => point.Result).OfType<OptimumResult>().FirstOrDefault(optimum => optimum.Converged) is { } any)
            table.Number(DesignOutline.WithUnit("objective", any.Unit), point => Digits.Value((point.Result as OptimumResult)?.Objective));
        if (found.Count == 0)
            WithProbabilities(table, sweep);
        table.Text("Note", point => string.Join(", ", point.Result.Warnings.Select(warning => warning.Code).Distinct()))
            .Toned(point => point.Result.IsTrustworthy ? Tone.Plain : Tone.Doubt);
        yield return new Prose($"{sweep.Extent}, each by {sweep.InnerMethod}{TargetOf(sweep)}", Tone.Quiet);
        yield return table.Build() with
        {
            Footnote = shown.Count < sweep.Points.Count
                ? $"{Words.Count(shown.Count)} of the values are shown; --csv and --json give all."
                : null,
        };
    }

    /// <summary>" for β = 3.8", if the points are designs for one target.</summary>
    public static string TargetOf(SweepResult sweep)
    {
        var targets = sweep.Points.Select(point => point.Result).OfType<DesignResult>().Select(design => design.TargetBeta).Distinct();
        return targets.ToList() is [var beta] ? $" for β = {Digits.Value(beta)}" : "";
    }

    private static void WithProbabilities(TableBuilder<SweepPoint> table, SweepResult sweep)
    {
        var highest = sweep.Points.Max(point => point.Result.Beta is { } beta && double.IsFinite(beta) ? beta : 0);
        table.Number("β", point => Digits.Beta(point.Result))
            .Number("pf", point => Digits.Pf(point.Result))
            .Number("c.o.v.", point => point.Result is SamplingResult sampled ? Digits.Percent(sampled.Cov) : "")
            .Bar(point => point.Result.Beta / highest);
    }

    // Evenly spaced points with both ends, and the first few that failed.
    private static List<SweepPoint> Thinned(IReadOnlyList<SweepPoint> points, int most)
    {
        const int MostFailed = 5;
        var step = points.Count <= 2 * most ? 1 : (int)Math.Ceiling((points.Count - 1.0) / most);
        var shown = new List<SweepPoint>();
        var failed = 0;
        for (var i = 0; i < points.Count; i++)
        {
            var isEarlyFailure = !points[i].Result.IsTrustworthy && ++failed <= MostFailed;
            if (i % step == 0 || i == points.Count - 1 || isEarlyFailure)
                shown.Add(points[i]);
        }

        return shown;
    }
}
