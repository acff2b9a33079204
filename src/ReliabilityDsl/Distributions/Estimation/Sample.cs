namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>Observed values, rising, with their moments.</summary>
internal sealed class Sample
{
    public Sample(IEnumerable<double> values)
    {
        Values = [.. values];
        Array.Sort(Values);
        var median = Median;
        var mean = Mean = median + Values.Average(x => x - median);
        Sd = Math.Sqrt(Values.Sum(x => (x - mean) * (x - mean)) / (Count - 1));
    }

    public double[] Values { get; }

    public int Count => Values.Length;

    public double Least => Values[0];

    public double Greatest => Values[^1];

    public double Median => Values[(Count - 1) / 2] / 2 + Values[Count / 2] / 2;

    public double Mean { get; }

    /// <summary>With the divisor n − 1.</summary>
    public double Sd { get; }

    /// <summary>With the divisor n.</summary>
    public double PopulationSd => Sd * Math.Sqrt((Count - 1.0) / Count);

    /// <summary>From the interquartile range, which is 1.35 sds of a normal; the plain sd where the quartiles tie.</summary>
    public double RobustSd => Quantile(0.75) - Quantile(0.25) is > 0 and var range ? range / 1.35 : PopulationSd;

    /// <summary>The value with about this share of the sample below it.</summary>
    public double Quantile(double share) => Values[(int)Math.Round(share * (Count - 1))];

    public Sample Select(Func<double, double> map) => new(Values.Select(map));
}
