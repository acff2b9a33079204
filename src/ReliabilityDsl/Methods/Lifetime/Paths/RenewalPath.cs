using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>A load that holds its value from one renewal to the next.</summary>
internal sealed class RenewalPath(RandomProcess process, double until) : LoadPath(until)
{
    public override void Draw(RandomStream random, double time, double? shift)
    {
        if (process is PoissonRenewal renewal)
        {
            Starts.Clear();
            for (var start = 0.0; start < Until; start += Wait(random, renewal.Rate))
                Starts.Add(start);
        }
        else if (Count == 0)
        {
            var period = Math.Min(((PeriodicRenewal)process).Period, Until);
            Starts.AddRange(Enumerable.Range(0, (int)Math.Ceiling(Until / period * (1 - ServiceLife.Rounding))).Select(k => k * period));
        }

        DrawScores(random, Count)[SegmentAt(time)] += shift ?? 0;
    }
}
