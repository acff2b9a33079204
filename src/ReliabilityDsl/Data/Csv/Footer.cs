using MathNet.Numerics.Statistics;
using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Data;

/// <summary>Finds rows of statistics under a column by their place and their arithmetic, whatever they are called.</summary>
internal sealed class Footer(CsvQuery query, int position)
{
    // More rows than a spreadsheet's descriptive statistics have.
    private const int MostRows = 16;

    // Below this many values, agreement with some statistic of them is too likely to be chance, unless a label points to it.
    private const int FewestValues = 4;

    // Two statistics in a row that agree to this many digits are no chance.
    private const int TellingDigits = 3;

    private readonly List<Place> places = [];
    private int keyedRows;

    /// <summary>Notes the next row that has a number in the column.</summary>
    public void Add(CsvRow row, bool followsGap)
    {
        var place = new Place(row[position == 0 ? 1 : 0], followsGap);
        keyedRows += place.IsKey ? 1 : 0;
        places.Add(place);
        if (places.Count > MostRows + 1)
            places.RemoveAt(0);
    }

    /// <summary>A warning if the last rows may be a summary, and may as well be observations.</summary>
    /// <exception cref="ScriptException">They are a summary.</exception>
    public Diagnostic? Check(List<NumberCell> cells, double[] values)
    {
        Diagnostic? doubt = null;
        for (var count = Math.Min(MostRows, values.Length - 2); count > 0; count--)
        {
            var start = values.Length - count;
            var tail = places[^count..];
            var isLabelled = keyedRows == start && !tail.Exists(place => place.IsKey);
            if (!isLabelled && (start < FewestValues || ContinuesKeys(places[^(count + 1)], tail[0], values, start)))
                continue;
            var statistics = Statistics(values[..start]);
            var found = Enumerable.Range(start, count)
                .Select(i => (Cell: cells[i], Statistic: statistics.Find(statistic => Agrees(cells[i].Text, values[i], statistic.Value))))
                .Where(row => row.Statistic is not null)
                .ToList();
            if (isLabelled && found.Count == 0 && tail.TrueForAll(place => place.Label.Length > 0))
                doubt ??= CsvErrors.OddLabel(query, cells[start], tail[0].Label);
            var isWhole = found.DistinctBy(row => row.Statistic).Count() == count;
            if (found.Count == 0 || !(isLabelled || isWhole))
                continue;

            var computed = found.FindAll(row => row.Statistic!.IsComputed);
            var telling = computed.Count(row => Digits(row.Cell.Text) >= TellingDigits);
            var isNamed = isLabelled && tail.TrueForAll(place => place.Label.Length > 0);
            if (isNamed || telling > 1 || (telling > 0 && (isLabelled || tail[0].FollowsGap)))
                throw CsvErrors.Statistic(query, found[0].Cell, found[0].Statistic!.Name, cells[start].Line);

            // A bare last value that repeats the largest or the middle one is commonplace in rounded data.
            if (computed.Count > 0 || count > 1 || tail[0].FollowsGap || tail[0].Label.Length > 0 || isLabelled)
                doubt ??= CsvErrors.PerhapsStatistic(query, found[0].Cell, found[0].Statistic!.Name);
        }

        return doubt;
    }

    // A year, a date or a specimen's number that carries on from the row above marks an observation, unless all columns were summed.
    private static bool ContinuesKeys(Place above, Place place, double[] values, int start) =>
        above.IsKey && place.IsKey && !place.FollowsGap
        && !(CellNumber.Of(place.Label).WithPoint <= CellNumber.Of(above.Label).WithPoint)
        && Math.Abs(values.Take(start).Sum() - values[start]) > 1e-9 * Math.Abs(values[start]);

    private static List<Statistic> Statistics(double[] values)
    {
        var mean = values.Mean();
        var sd = values.StandardDeviation();
        return
        [
            new("mean", mean, IsComputed: true),
            new("standard deviation", sd, IsComputed: true),
            new("standard deviation", values.PopulationStandardDeviation(), IsComputed: true),
            new("sum", values.Sum(), IsComputed: true),
            new("variance", sd * sd, IsComputed: true),
            new("standard error", sd / Math.Sqrt(values.Length), IsComputed: true),
            new("coefficient of variation", sd / mean, IsComputed: true),
            new("least", values.Min(), IsComputed: false),
            new("largest", values.Max(), IsComputed: false),
            new("median", values.Median(), IsComputed: false),
            new("count", values.Length, IsComputed: false),
        ];
    }

    // To half a unit of the last digit printed, with room for the rounding of the sums.
    private static bool Agrees(string text, double value, double statistic)
    {
        var leading = Math.Floor(Math.Log10(Math.Abs(value)) + 1e-12);
        var lastDigit = value == 0 ? 0 : Math.Pow(10, leading - Digits(text) + 1);
        return Math.Abs(value - statistic) <= (lastDigit / 2) + (1e-11 * Math.Abs(value));
    }

    private static int Digits(string text) =>
        text.TakeWhile(c => !char.IsLetter(c)).Where(char.IsAsciiDigit).SkipWhile(c => c == '0').Count();

    /// <param name="Name">What it is called in a message.</param>
    /// <param name="Value">Its value for the rows above.</param>
    /// <param name="IsComputed">Whether an observation would seldom equal it.</param>
    private sealed record Statistic(string Name, double Value, bool IsComputed);

    private sealed record Place(string Label, bool FollowsGap)
    {
        public bool IsKey => Label.Any(char.IsAsciiDigit);
    }
}
