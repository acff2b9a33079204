using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>
/// Measures a surrogate by importance sampling, with a proposal that follows it from one batch to the next. It evaluates nothing.
/// </summary>
/// <remarks>Its <c>patience</c> multiplies the work that a fine sample may take.</remarks>
internal sealed class SurrogateSampler(Surrogate surrogate, RandomStream random, double patience, CancellationToken cancellation)
{
    private const int RoundSize = 2_000;
    private const int MostAdaptations = 8;
    private const int FewestAllowed = 150_000;
    private const int MostAllowed = 1_500_000;
    private const double MostWork = 1e10;

    private SurrogateProposal proposal = SurrogateProposal.Wide(surrogate.Dimension);

    /// <summary>Good enough to choose the next points, and to compare the bounds with each other.</summary>
    public SurrogateSample Rough()
    {
        var plain = surrogate.Scores([.. Enumerable.Range(0, 200).Select(_ => Normal())]);
        var side = plain.Count(score => score < 0) > plain.Length / 2 ? -1 : 1;
        for (var adaptation = 1; ; adaptation++)
        {
            cancellation.ThrowIfCancellationRequested();
            var sample = new SurrogateSample(side).Grow(surrogate, proposal, RoundSize, random);
            Adapt(sample, points: 400);
            var estimate = sample.Estimate;
            if (adaptation == MostAdaptations
                || (adaptation > 1 && (estimate.Error < 0.12 * estimate.Value || estimate.High > 3 * estimate.Value)))
                return sample;
        }
    }

    /// <summary>Samples until the estimate is good enough, or a second or two of work is spent.</summary>
    public SurrogateSample Fine(int side, Func<SurrogateSample, bool> isEnough)
    {
        Adapt(new SurrogateSample(side).Grow(surrogate, proposal, 4 * RoundSize, random), points: 1_500);
        var sample = new SurrogateSample(side);
        var most = Math.Clamp(MostWork / (surrogate.Margins * Math.Pow(surrogate.Points.Count + 30, 2)), FewestAllowed, MostAllowed);
        do
        {
            cancellation.ThrowIfCancellationRequested();
            sample.Grow(surrogate, proposal, 4 * RoundSize, random);
        }
        while (sample.Count < most * patience && !isEnough(sample));
        return sample;
    }

    // Points that were seen to fail always get a say, so that a region too small for the wide samples to hit is not lost.
    private void Adapt(SurrogateSample sample, int points)
    {
        var target = sample.Pick(SurrogateSample.Plausibility, points, clipped: points / 8, random);
        var seen = surrogate.Points.Where((_, i) => sample.Side * surrogate.Values[i] < 0)
            .Select(u => (Point: u, Weight: proposal.Weight(u)))
            .Where(entry => entry.Weight > 3 * sample.Estimate.Value)
            .Select(entry => entry.Point);
        double[][] all = [.. target, .. seen];
        proposal = all.Length == 0 ? SurrogateProposal.Wide(surrogate.Dimension) : SurrogateProposal.Around(all, random);
    }

    private double[] Normal()
    {
        var u = new double[surrogate.Dimension];
        random.FillNormals(u);
        return u;
    }
}
