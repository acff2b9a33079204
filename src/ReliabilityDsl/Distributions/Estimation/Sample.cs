namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>Observed values, rising, with their moments; and any that were censored, which the moments leave out.</summary>
internal sealed class Sample
{
    public Sample(IEnumerable<double> values, IEnumerable<double>? censored = null)
    {
        Values = [.. values];
        Array.Sort(Values);
        Censored = [.. (censored ?? []).Order()];
        var median = Median;
        var mean = Mean = median + Values.Average(x => x - median);
        Sd = Math.Sqrt(Values.Sum(x => (x - mean) * (x - mean)) / (Count - 1));
    }

    public double[] Values { get; }

    /// <summary>Values that are only known to have been exceeded, rising.</summary>
    public double[] Censored { get; }

    public bool IsCensored => Censored.Length > 0;

    /// <summary>Each different value, with how often it was observed.</summary>
    public (double Value, int Count)[] Tallies => field ??= Tally(Values);

    public (double Value, int Count)[] CensoredTallies => field ??= Tally(Censored);

    /// <summary>The value that was observed most often.</summary>
    public Tie Commonest => field ??= FindCommonest();

    /// <summary>
    /// With the censored values as if they had been observed: a rough guide to the place and spread of the data. Those below every
    /// observed value tell next to nothing, and are left out.
    /// </summary>
    public Sample Pooled => field ??= IsCensored ? new(Values.Concat(Censored.Where(x => x >= Least))) : this;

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

    public Sample Select(Func<double, double> map) => new(Values.Select(map), Censored.Select(map));

    /// <summary>
    /// Kaplan and Meier's estimate of F just after each observed value: 1 − Π (1 − 1/r) over the values so far, with r the number
    /// still at risk at each. It is i/n without censoring. A specimen that was censored at a value was at risk at that value.
    /// </summary>
    public double[] KaplanMeier()
    {
        var shares = new double[Count];
        var surviving = 1.0;
        var withdrawn = 0;
        for (var i = 0; i < Count; i++)
        {
            while (withdrawn < Censored.Length && Censored[withdrawn] < Values[i])
                withdrawn++;
            var atRisk = Count - i + Censored.Length - withdrawn;
            surviving *= 1 - 1.0 / atRisk;
            shares[i] = 1 - surviving;
        }

        return shares;
    }

    private static (double, int)[] Tally(double[] rising)
    {
        var tallies = new List<(double Value, int Count)>();
        foreach (var x in rising)
        {
            if (tallies.Count > 0 && tallies[^1].Value == x)
                tallies[^1] = (x, tallies[^1].Count + 1);
            else
                tallies.Add((x, 1));
        }

        return [.. tallies];
    }

    private Tie FindCommonest()
    {
        var (value, count) = Tallies.MaxBy(tally => tally.Count);
        var distances = Pooled.Values.Where(x => x != value).Select(x => Math.Abs(x - value)).DefaultIfEmpty();
        return new(value, count, new Sample(distances).Median);
    }

    /// <summary>A value, how often it was observed, and the median distance of the others from it.</summary>
    internal sealed record Tie(double Value, int Count, double Distance);
}
