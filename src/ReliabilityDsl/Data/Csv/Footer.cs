using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Data;

/// <summary>
/// Finds rows of statistics under a column by their place and their arithmetic, whatever they are called. Each row that could start
/// a footer is tried: the rows from there on are compared with the statistics of those above, and an agreement counts for as much as
/// it is unlikely in an observation.
/// </summary>
internal sealed class Footer(List<NumberCell> cells, double[] values, RowPlaces places, CsvQuery query)
{
    // How far from the end a footer with nothing to set it apart may start, and how many rows of any footer are compared.
    private const int MostRows = 64;

    // Below this many values, agreement with some statistic of them is too likely to be chance, unless a label points to it.
    private const int FewestValues = 4;

    // The chances below which agreement is an error and a warning. They are about the shares of clean records that get one.
    private const double Certain = 1e-5;
    private const double Doubtful = 3e-3;

    // The mean is by far the commonest summary, and so is doubted sooner.
    private const double DoubtfulMean = 0.015;

    // Rows that stand apart and all agree need no more than this.
    private const double CertainApart = 0.05;

    // What the cell beside does to the chance: a year that carries on speaks for an observation, the same statistic against it.
    private const double ForContinuedKey = 1000;
    private const double ForSameStatisticBeside = 0.2;

    private readonly ValuesAbove above = new(values.Length);
    private readonly ValuesAbove besideAbove = new(values.Length);

    /// <summary>A warning if the last rows may be a summary, and may as well be observations.</summary>
    /// <exception cref="ScriptException">They are a summary.</exception>
    public Diagnostic? Check()
    {
        var breaks = places.Breaks().TakeLast(MostRows).ToHashSet();
        var lastRows = Enumerable.Range(0, values.Length).TakeLast(MostRows);
        Diagnostic? doubt = null;
        foreach (var start in breaks.Union(lastRows).Where(start => start >= 2).Order())
        {
            above.Extend(start, NumberAt);
            besideAbove.Extend(start, places.Beside);
            var found = breaks.Contains(start) ? CheckApart(start) : CheckBare(start);
            doubt ??= found;
        }

        // Statistics may also stand above the data, or between its parts.
        return doubt ?? (places.StrayLabel() is var (row, label) ? CsvErrors.OddLabel(query, cells[row], label) : null);
    }

    // The rows follow an empty one, or have other labels or fewer cells than those above.
    private Diagnostic? CheckApart(int start)
    {
        var label = places.WordsInPlaceOfKeys(start);
        if (label is null && start < FewestValues)
            return null;
        var count = Math.Min(values.Length - start, MostRows);
        var matches = Matches(start);
        if (matches.Count == 0)
            return label is null ? null : CsvErrors.OddLabel(query, cells[start], label);
        var chance = Chance(matches, count);
        var allAgree = matches.Count == count;
        var isTelling = count > 1 || !matches[0].Statistic.IsObserved;
        var isCertain = label is not null
            ? allAgree || chance < CertainApart
            : !places.ContinuesKeys(start) && allAgree && isTelling && chance < CertainApart;
        if (isCertain || (matches.Count > 1 && chance < Certain))
            throw Refusal(matches, start);
        if (label is not null)
            return CsvErrors.OddLabel(query, cells[start], label);
        return allAgree || chance < Doubtful ? Warning(matches) : null;
    }

    // Only arithmetic tells. The block must start with a statistic, and a longer one has more places to start by chance.
    private Diagnostic? CheckBare(int start)
    {
        var count = values.Length - start;
        var matches = start < FewestValues ? [] : Matches(start);
        if (matches.Count == 0 || matches[0].Row != start || (matches.Count == 1 && count > 3))
            return null;
        var chance = Chance(matches, count) * count * count;
        if (places.ContinuesKeys(start))
            chance *= ForContinuedKey;
        if (matches.Count > 1 && chance < Certain)
            throw Refusal(matches, start);
        var limit = count == 1 && matches[0].Statistic.Name == "mean" ? DoubtfulMean : Doubtful;
        return chance < limit ? Warning(matches) : null;
    }

    // Each statistic could have been met in any of the rows.
    private static double Chance(List<Match> matches, int rows) =>
        matches.Aggregate(1.0, (product, match) => product * Math.Min(1, rows * match.Chance));

    // The rows that agree with a statistic of the values above the start, each with another.
    private List<Match> Matches(int start)
    {
        var statistics = above.Statistics();
        var beside = besideAbove.Statistics();
        var matches = new List<Match>();
        for (var row = start; row < Math.Min(values.Length, start + MostRows); row++)
        {
            var number = NumberAt(row);
            if (statistics.Find(statistic => number.Agrees(statistic.Value)) is not { } met)
                continue;
            statistics.Remove(met);
            var neighbour = places.Beside(row);
            var isSameBeside = beside.Exists(other => other.Name == met.Name && neighbour.Agrees(other.Value))
                && besideAbove.ChanceOf(neighbour) < DoubtfulMean;
            matches.Add(new(row, met, above.ChanceOf(number) * (isSameBeside ? ForSameStatisticBeside : 1)));
        }

        return matches;
    }

    private RoundedValue NumberAt(int row) => RoundedValue.Of(cells[row].Text, values[row]);

    private ScriptException Refusal(List<Match> matches, int start) =>
        CsvErrors.Statistic(query, cells[matches[0].Row], matches[0].Statistic.Name, cells[start].Line);

    private Diagnostic Warning(List<Match> matches) => CsvErrors.PerhapsStatistic(query, cells[matches[0].Row], matches[0].Statistic.Name);

    private sealed record Match(int Row, Statistic Statistic, double Chance);
}
