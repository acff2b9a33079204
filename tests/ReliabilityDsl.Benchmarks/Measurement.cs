namespace ReliabilityDsl.Benchmarks;

/// <summary>One timed run: how much work it did (samples, solves, processes), in how long, and the pf that it found.</summary>
internal sealed record Measurement(double Work, double Seconds, double? Pf = null, string? Name = null)
{
    public double Rate => Work / Seconds;
}

/// <summary>One contestant's runs, a run for each round.</summary>
internal sealed class Series(IReadOnlyList<Measurement> runs)
{
    private readonly IReadOnlyList<Measurement> runs = runs;

    public double Rate => Median(runs.Select(run => run.Rate));

    public double Seconds => Median(runs.Select(run => run.Seconds));

    public Measurement Last => runs[^1];

    /// <summary>Runs the contestants in turn, round after round, so that a change in the machine's mood falls on all alike.</summary>
    public static Series[] Interleaved(int rounds, params Func<Measurement>[] contestants)
    {
        var table = Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(contestants, run => run())).ToList();
        return [.. contestants.Select((_, i) => new Series(table.ConvertAll(round => round[i])))];
    }

    /// <summary>How many times the other's rate this one's is, from the ratios within each round.</summary>
    public Ratio Over(Series other)
    {
        var ratios = runs.Zip(other.runs, (mine, theirs) => mine.Rate / theirs.Rate).ToList();
        return new Ratio(Median(ratios), ratios.Min(), ratios.Max());
    }

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}

internal readonly record struct Ratio(double Median, double Least, double Most)
{
    public override string ToString() => $"{Output.Number(Median)} ({Output.Number(Least)}–{Output.Number(Most)})";
}
