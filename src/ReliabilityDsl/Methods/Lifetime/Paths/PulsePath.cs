using System.Runtime.InteropServices;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>Pulses at the times of a Poisson process. A segment's score is that of the largest pulse, or NaN if there is none.</summary>
/// <remarks>
/// Importance sampling adds a pulse that covers the chosen time. By Mecke's formula that makes a history likelier by the number of its
/// pulses that cover the time, over the λ·D that are expected. So that this holds from time 0 on, pulses are drawn from −D; those that
/// start before 0 have no effect on the load.
/// </remarks>
internal sealed class PulsePath(PulseTrain train, double until) : LoadPath(until)
{
    private readonly double duration = Math.Clamp(train.Duration, LifeModel.Instant * until, until);
    private readonly List<(double Start, double Score)> pulses = [];

    // The pulses that cover each segment.
    private readonly List<(int First, int Next)> covering = [];

    public override void Draw(RandomStream random, double time, double? shift)
    {
        pulses.Clear();
        for (var start = Wait(random, train.Rate) - duration; start < Until; start += Wait(random, train.Rate))
            pulses.Add((start, random.NextNormal()));
        if (shift is { } mean)
        {
            var added = time - (duration * random.NextUniform());
            pulses.Insert(pulses.FindLastIndex(pulse => pulse.Start < added) + 1, (added, mean + random.NextNormal()));
        }

        Starts.Clear();
        Scores.Clear();
        covering.Clear();
        var first = 0;
        var next = 0;
        for (var now = 0.0; now < Until;)
        {
            while (next < pulses.Count && pulses[next].Start <= now)
                next++;
            while (first < next && pulses[first].Start + duration <= now)
                first++;
            AddSegment(now, first, next);
            now = Math.Min(next < pulses.Count ? pulses[next].Start : Until, first < next ? pulses[first].Start + duration : Until);
        }
    }

    public override (double Ratio, double Score) Shifted(int segment, double shift)
    {
        var total = 0.0;
        var moment = 0.0;
        for (var i = covering[segment].First; i < covering[segment].Next; i++)
        {
            var ratio = RatioOf(pulses[i].Score, shift);
            total += ratio;
            moment += ratio * pulses[i].Score;
        }

        return total > 0 ? (total / (train.Rate * duration), moment / total) : default;
    }

    public override double ValueAt(double time) =>
        Scores[SegmentAt(time)] is var score && double.IsNaN(score) ? 0 : Marginal.FromNormal(score);

    public override Enclosure Range(double from, double to)
    {
        var first = SegmentAt(from);
        var last = SegmentAt(to);
        var scores = ScoresOf(first, last);
        if (scores.IsEmpty)
            return Enclosure.Point(0);
        var hasPause = CollectionsMarshal.AsSpan(Scores)[first..(last + 1)].Contains(double.NaN);
        return hasPause ? ValuesOf(scores).Hull(Enclosure.Point(0)) : ValuesOf(scores);
    }

    private void AddSegment(double start, int first, int next)
    {
        var largest = double.NaN;
        for (var i = first; i < next; i++)
            largest = pulses[i].Start >= 0 ? double.MaxNumber(largest, pulses[i].Score) : largest;
        Starts.Add(start);
        Scores.Add(largest);
        covering.Add((first, next));
    }
}
