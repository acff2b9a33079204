namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>Running sums of independent, unbiased contributions to pf: a weighted sample, a line, or a whole repeat.</summary>
/// <param name="unit">About the size of pf. The sums are kept in it, so that squares do not underflow.</param>
internal sealed class WeightSums(double unit)
{
    // Deviations below this part of the sum of squares are rounding: the contributions are all equal.
    private const double Rounding = 1e-9;

    private double sum;
    private double squares;
    private double largest;
    private double undefined;

    public long Count { get; private set; }

    public long UndefinedCount { get; private set; }

    /// <summary>A point at which G is undefined, if one was met.</summary>
    public double[]? UndefinedAt { get; private set; }

    public double Mean => Count == 0 ? 0 : unit * sum / Count;

    /// <summary>The estimated probability that G is undefined.</summary>
    public double Undefined => Count == 0 ? 0 : undefined / Count;

    /// <summary>The variance of one contribution over the square of the mean.</summary>
    public double RelativeVariance => sum > 0 && Count > 1 ? Deviations / (Count - 1) / Math.Pow(sum / Count, 2) : double.PositiveInfinity;

    /// <summary>The c.o.v. of the mean.</summary>
    public double Cov => Math.Sqrt(RelativeVariance / Count);

    /// <summary>Kish's effective number of contributions, (Σw)²/Σw².</summary>
    public double EffectiveCount => sum > 0 ? sum * sum / squares : 0;

    /// <summary>The part of the mean that the largest contribution makes.</summary>
    public double LargestShare => sum > 0 ? largest / sum : 0;

    /// <summary>The part of the variance that the largest contribution makes. It stays large where the tail is heavy.</summary>
    public double LargestVarianceShare => Deviations > Rounding * squares ? Math.Pow(largest - (sum / Count), 2) / Deviations : 0;

    private double Deviations => Math.Max(0, squares - (sum * sum / Count));

    public WeightSums Empty() => new(unit);

    public void Add(double contribution)
    {
        var w = contribution / unit;
        Count++;
        sum += w;
        squares += w * w;
        largest = w > largest ? w : largest;
    }

    /// <summary>Notes points where G is undefined, and their part in one contribution, which is added apart from this.</summary>
    public void NoteUndefined(double contribution, long points, double[]? example)
    {
        undefined += contribution;
        UndefinedCount += points;
        UndefinedAt ??= example;
    }

    public void Add(WeightSums other)
    {
        Count += other.Count;
        sum += other.sum;
        squares += other.squares;
        largest = Math.Max(largest, other.largest);
        NoteUndefined(other.undefined, other.UndefinedCount, other.UndefinedAt);
    }
}
