using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>
/// Measures a surrogate by importance sampling, with a proposal that follows it from one batch to the next. It evaluates nothing.
/// </summary>
/// <remarks>Its <c>effort</c> multiplies the work that a fine sample may take.</remarks>
internal sealed class SurrogateSampler(Surrogate surrogate, RandomStream random, double effort, CancellationToken cancellation)
{
    // The samples of one round: a rough one follows every batch, and fine ones only the last.
    private const int RoughRound = 2_000;
    private const int FineRound = 8_000;

    // The points that the proposal is fitted to, after a rough round and before the fine ones.
    private const int RoughFitPoints = 400;
    private const int FineFitPoints = 1_500;

    // One in so many of those points is sure to be distinct, however uneven the weights.
    private const int FitPointsPerDistinct = 8;

    // Plain samples that tell which side is the rarer. It matters only where one clearly is.
    private const int SideSamples = 200;

    // Rough rounds end at this c.o.v., or when the upper bound is so many times the value that its precision is beside the point.
    private const double RoughCov = 0.12;
    private const double WideBounds = 3;
    private const int MostAdaptations = 8;

    // The cap on a fine sample: a second or two of work, within these counts. One prediction from n points takes about (n + 30)².
    private const double MostWork = 1e10;
    private const int PredictionOverhead = 30;
    private const int FewestAllowed = 150_000;
    private const int MostAllowed = 1_500_000;

    // A weight is about pf where the proposal is right. At this many times pf, it has missed the place.
    private const double MissedWeight = 3;

    private MixtureDensity proposal = SurrogateProposal.Wide(surrogate.Dimension);

    /// <summary>Good enough to choose the next points, and to compare the bounds with each other.</summary>
    public SurrogateSample Rough()
    {
        var plain = surrogate.Scores([.. Enumerable.Range(0, SideSamples).Select(_ => Normal())]);
        var side = plain.Count(score => score < 0) > plain.Length / 2 ? -1 : 1;
        for (var adaptation = 1; ; adaptation++)
        {
            cancellation.ThrowIfCancellationRequested();
            var sample = new SurrogateSample(side).Grow(surrogate, proposal, RoughRound, random);
            Adapt(sample, RoughFitPoints);
            var estimate = sample.Estimate;
            var willDo = estimate.Error < RoughCov * estimate.Value || estimate.High > WideBounds * estimate.Value;
            if (adaptation == MostAdaptations || (adaptation > 1 && willDo))
                return sample;
        }
    }

    /// <summary>Samples until the estimate is good enough, or a second or two of work is spent.</summary>
    public SurrogateSample Fine(int side, Func<SurrogateSample, bool> isEnough)
    {
        Adapt(new SurrogateSample(side).Grow(surrogate, proposal, FineRound, random), FineFitPoints);
        var sample = new SurrogateSample(side);
        var workEach = surrogate.Margins * Math.Pow(surrogate.Points.Count + PredictionOverhead, 2);
        var most = Math.Clamp(MostWork / workEach, FewestAllowed, MostAllowed);
        do
        {
            cancellation.ThrowIfCancellationRequested();
            sample.Grow(surrogate, proposal, FineRound, random);
        }
        while (sample.Count < most * effort && !isEnough(sample));
        return sample;
    }

    // Points that were seen to fail always get a say, so that a region too small for the wide samples to hit is not lost.
    private void Adapt(SurrogateSample sample, int points)
    {
        var target = sample.Pick(SurrogateSample.Plausibility, points, clipped: points / FitPointsPerDistinct, random);
        var seen = surrogate.Points.Where((_, i) => sample.Side * surrogate.Values[i] < 0).ToList();
        var weights = proposal.Weights(seen);
        var missed = seen.Where((_, i) => weights[i] > MissedWeight * sample.Estimate.Value);
        double[][] all = [.. target, .. missed];
        proposal = all.Length == 0 ? SurrogateProposal.Wide(surrogate.Dimension) : SurrogateProposal.Around(all, random);
    }

    private double[] Normal()
    {
        var u = new double[surrogate.Dimension];
        random.FillNormals(u);
        return u;
    }
}
