using System.Runtime.InteropServices;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// One history of a load, which one thread draws again and again. The life is cut into <i>segments</i>, and on each a normal score is
/// in force. Importance sampling shifts the score that is in force at one time.
/// </summary>
internal abstract class LoadPath(double until)
{
    /// <summary>The distribution of its values, given this history's fixed variables.</summary>
    public Distribution Marginal { get; set; } = null!;

    /// <summary>Whether its value changes within a segment.</summary>
    public virtual bool IsContinuous => false;

    public int Count => Starts.Count;

    protected double Until => until;

    /// <summary>Of each segment; the first is 0.</summary>
    protected List<double> Starts { get; } = [];

    /// <summary>Of each segment.</summary>
    protected List<double> Scores { get; } = [];

    /// <summary>Draws a history.</summary>
    /// <param name="random">The random numbers.</param>
    /// <param name="time">When the shift acts.</param>
    /// <param name="shift">The mean of the score in force then; null to leave the load as it is. Pulses get a further one for it.</param>
    public abstract void Draw(RandomStream random, double time, double? shift);

    /// <summary>How much likelier this history is if it is shifted at a time within a segment, and the score that was shifted.</summary>
    public virtual (double Ratio, double Score) Shifted(int segment, double shift) => (RatioOf(Scores[segment], shift), Scores[segment]);

    public virtual double ValueAt(double time) => Marginal.FromNormal(Scores[SegmentAt(time)]);

    /// <summary>Holds its values from one time to another.</summary>
    public virtual Enclosure Range(double from, double to) => ValuesOf(ScoresOf(SegmentAt(from), SegmentAt(to)));

    public virtual int SegmentAt(double time) =>
        CollectionsMarshal.AsSpan(Starts).BinarySearch(time) is var found && found >= 0 ? found : ~found - 1;

    public double StartOf(int segment) => Starts[segment];

    public double EndOf(int segment) => segment + 1 < Starts.Count ? Starts[segment + 1] : until;

    /// <summary>φ(z − μ)/φ(z).</summary>
    protected static double RatioOf(double score, double shift) => Math.Exp(shift * (score - (shift / 2)));

    protected static double Wait(RandomStream random, double rate) => -Math.Log(random.NextUniform()) / rate;

    protected Enclosure ValuesOf(Enclosure scores) =>
        scores.IsPoint
            ? Enclosure.Point(Marginal.FromNormal(scores.Low))
            : new(Marginal.FromNormal(scores.Low), Marginal.FromNormal(scores.High));

    /// <summary>The least and the greatest score of some segments; empty if there are none. NaN counts for nothing.</summary>
    protected Enclosure ScoresOf(int first, int last)
    {
        var low = double.PositiveInfinity;
        var high = double.NegativeInfinity;
        foreach (var score in CollectionsMarshal.AsSpan(Scores).Slice(first, Math.Max(0, last + 1 - first)))
        {
            low = score < low ? score : low;
            high = score > high ? score : high;
        }

        return new(low, high);
    }

    /// <summary>Fills <see cref="Scores"/> with independent standard normals.</summary>
    protected Span<double> DrawScores(RandomStream random, int count)
    {
        // The generator works in groups, so a few numbers come quicker from its store.
        const int Few = 32;
        CollectionsMarshal.SetCount(Scores, count);
        var scores = CollectionsMarshal.AsSpan(Scores);
        var grouped = count / Few * Few;
        random.FillNormals(scores[..grouped]);
        foreach (ref var score in scores[grouped..])
            score = random.NextNormal();
        return scores;
    }
}
