using MathNet.Numerics.Statistics;

namespace ReliabilityDsl.Data;

/// <summary>A number as it was written.</summary>
/// <param name="Value">NaN if the cell is no number.</param>
/// <param name="Step">A unit of its last digit.</param>
internal readonly record struct RoundedValue(double Value, double Step)
{
    public static RoundedValue Of(string text, double value)
    {
        var digits = 0;
        foreach (var c in text)
        {
            if (char.IsLetter(c))
                break;
            digits += c is >= '1' and <= '9' || (c == '0' && digits > 0) ? 1 : 0;
        }

        var leading = Math.Floor(Math.Log10(Math.Abs(value)) + 1e-12);
        return new(value, value == 0 ? 0 : Math.Pow(10, leading - digits + 1));
    }

    /// <summary>To half a unit of the last digit, with room for the rounding of the sums.</summary>
    public bool Agrees(double exact) => Math.Abs(Value - exact) <= (Step / 2) + (1e-11 * Math.Abs(Value));
}

/// <param name="Name">What it is called in a message.</param>
/// <param name="Value">Its value for the rows above.</param>
/// <param name="IsObserved">Whether it is itself one of the observations, or next to one.</param>
internal sealed record Statistic(string Name, double Value, bool IsObserved = false);

/// <summary>The values of a column down to some row: their statistics, and how likely one more observation is to equal a number.</summary>
internal sealed class ValuesAbove(int capacity)
{
    // An observation is seldom written with more digits than all before it.
    private const double ChanceOfMoreDigits = 0.1;

    // Up to this many new values are quicker to insert than to sort in.
    private const int FewToInsert = 16;

    private readonly RunningStatistics moments = new();
    private readonly List<double> sorted = new(capacity);
    private double sum;
    private double finestStep = double.PositiveInfinity;
    private double last = double.NaN;
    private int rows;

    /// <summary>Takes in the rows before <paramref name="end"/>, which may only grow.</summary>
    public void Extend(int end, Func<int, RoundedValue> numberAt)
    {
        var inserts = end - rows <= FewToInsert;
        for (; rows < end; rows++)
        {
            var (value, step) = numberAt(rows);
            if (double.IsNaN(value))
                continue;
            moments.Push(value);
            sum += value;
            finestStep = step > 0 ? Math.Min(finestStep, step) : finestStep;
            last = value;
            sorted.Insert(inserts ? CountBelow(value) : sorted.Count, value);
        }

        if (!inserts)
            sorted.Sort();
    }

    /// <summary>What a spreadsheet's functions and its descriptive statistics give.</summary>
    public List<Statistic> Statistics()
    {
        var n = sorted.Count;
        if (n == 0)
            return [];
        var sd = moments.StandardDeviation;
        return
        [
            new("mean", moments.Mean),
            new("standard deviation", sd),
            new("standard deviation", moments.PopulationStandardDeviation),
            new("sum", sum),
            new("least", sorted[0], IsObserved: true),
            new("largest", sorted[^1], IsObserved: true),
            new("median", (sorted[(n - 1) / 2] + sorted[n / 2]) / 2, IsObserved: true),
            new("count", n),
            new("variance", moments.Variance),
            new("variance", moments.PopulationVariance),
            new("standard error", sd / Math.Sqrt(n)),
            new("coefficient of variation", sd / moments.Mean),
            new("coefficient of variation", 100 * sd / moments.Mean),
            new("range", sorted[^1] - sorted[0]),
            new("skewness", moments.Skewness),
            new("kurtosis", moments.Kurtosis),
        ];
    }

    /// <summary>Roughly the probability that the next observation is written as this number: the density there times its step.</summary>
    public double ChanceOf(RoundedValue number)
    {
        var (value, step) = number;

        // Sorted records and slowly varying ones repeat their last value.
        if (value == last)
            return 1;
        var n = sorted.Count;
        var quartileRange = sorted[3 * n / 4] - sorted[n / 4];
        var reach = Math.Max(quartileRange > 0 ? quartileRange / 2 : moments.StandardDeviation, step / 2);
        if (!(reach > 0))
            return 1;

        // Half a value is added to those within reach, and fades with the distance from the record.
        var outside = Math.Max(0, Math.Max(sorted[0] - value, value - sorted[^1])) / reach;
        var near = CountWithin(value, reach) + (0.5 / (1 + (outside * outside)));
        var chance = near / (n + 1) * Math.Max(step, value == 0 ? finestStep : 0) / (2 * reach);
        if (step > 0 && step < finestStep / 2)
            chance *= ChanceOfMoreDigits;

        // Values on a coarser scale than their digits show, or at an instrument's limit, give themselves away by repeating.
        var repeats = CountWithin(value, 0) - 1.0;
        return Math.Min(1, Math.Max(chance, repeats / n));
    }

    private int CountWithin(double value, double reach) => CountBelow(Math.BitIncrement(value + reach)) - CountBelow(value - reach);

    // A comparison that never finds its value ends before the first of several equal ones.
    private int CountBelow(double value) => ~sorted.BinarySearch(value, Comparer<double>.Create((a, b) => a < b ? -1 : 1));
}
