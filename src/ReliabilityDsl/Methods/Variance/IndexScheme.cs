using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>Which mixtures of a pair's two points are evaluated, and how indices follow from the responses. Immutable.</summary>
internal abstract class IndexScheme
{
    /// <summary>How many indices it estimates.</summary>
    public abstract int Count { get; }

    /// <summary>For one pair, its own two points included.</summary>
    public abstract long EvaluationsPerPair { get; }

    /// <summary>The most pairs in a block.</summary>
    public virtual int MostLanes => 256;

    /// <summary>A result with no answer.</summary>
    public abstract VarianceResult Blank { get; }

    /// <summary>Adds a block's terms to each index.</summary>
    /// <param name="pairs">The block, with no input kept.</param>
    /// <param name="sums">Takes the terms.</param>
    /// <param name="isOfRareEvent">Whether the original points are weighted samples of an event, and not samples of the inputs.</param>
    public abstract void Add(Pairs pairs, IndexSums sums, bool isOfRareEvent);

    /// <summary>The result from the estimate and the half-width of the 95% interval of each index.</summary>
    public abstract VarianceResult Result(double[] estimates, double[] halfWidths);

    /// <summary>The intervals, cut to the range from 0 to 1 that every index lies in.</summary>
    protected static OrderedDictionary<string, Interval> Intervals(IReadOnlyList<string> names, double[] estimates, double[] halfWidths) =>
        new(names.Select((name, i) => KeyValuePair.Create(name, new Interval(
            Math.Clamp(estimates[i] - halfWidths[i], 0, 1),
            Math.Clamp(Math.Max(0, estimates[i]) + halfWidths[i], 0, 1)))));
}
