using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>Gathers points from all over the posterior and far into its tails, and keeps a <see cref="PosteriorCover"/> of them.</summary>
internal sealed class CoverSearch
{
    // A point matters if its density is within e to the minus this, plus the dimension, of the peak's: 8 standard deviations and more.
    private const double UsualDepth = 32;

    // For a rarer event, the depth is −ln of its probability plus the first, up to the second (a probability of 1e-100).
    private const double DepthBeyondEvent = 12;
    private const double GreatestDepth = 240;

    // Added to ln M for what lies between the points; and again each time that a point is found above M after all.
    private const double Allowance = 0.1;
    private const double AllowanceAfterMiss = 0.4;

    // Fresh draws test a cover, and it is fitted again until they pass.
    private const int FreshDraws = 1_500;
    private const int MostFittings = 5;

    // Newton's method starts from so many points of the widened prior, and of the particles, if the work allows.
    private const int MostStarts = 12;
    private const double WorkOfStarts = 3e7;
    private const int PointsAroundPeak = 200;

    // The particles' covariance is worth trying only with so many of them for each dimension.
    private const int ParticlesPerDimension = 8;

    private readonly InformedSpace space;
    private readonly RandomStream random;
    private readonly CancellationToken cancellation;
    private readonly List<Particle> points = [];
    private readonly List<FittedNormal> starts = [];
    private double lowestThatMatters;
    private double allowance = Allowance;

    private CoverSearch(InformedSpace space, RandomStream random, CancellationToken cancellation)
    {
        this.space = space;
        this.random = random;
        this.cancellation = cancellation;
    }

    public PosteriorCover Cover { get; private set; } = null!;

    /// <summary>The peaks of φ·L, whatever the conditions; heaviest first.</summary>
    public IReadOnlyList<PosteriorPeak> Peaks { get; private set; } = [];

    /// <summary>Null if no point was found at which the evidence is possible.</summary>
    public static CoverSearch? Run(InformedSpace space, RandomStream random, CancellationToken cancellation)
    {
        var search = new CoverSearch(space, random, cancellation);
        return search.Explore() ? search : null;
    }

    /// <summary>Covers more points, wherever they lie, and all that is as likely as they are.</summary>
    public void Include(IReadOnlyList<Particle> missed)
    {
        points.AddRange(missed);
        lowestThatMatters = Math.Min(lowestThatMatters, missed.Min(point => point.LogPosterior) - (UsualDepth / 4));
        allowance += AllowanceAfterMiss;
        Fit();
    }

    /// <summary>Covers all that could matter to an event of this probability. Returns whether that changed the cover.</summary>
    public bool Deepen(double probability)
    {
        var depth = Math.Min(GreatestDepth, DepthBeyondEvent - Math.Log(probability)) + space.Dimension;
        var lowest = points.Max(point => point.LogPosterior) - depth;
        if (lowest >= lowestThatMatters)
            return false;
        lowestThatMatters = lowest;
        if (PosteriorCover.By(Cover.Normal, points.FindAll(Matters)).LogBound <= Cover.LogBound)
            return false;
        Fit();
        return true;
    }

    private bool Explore()
    {
        var annealing = new Annealing(space, random, cancellation);
        var particles = annealing.Run() ? annealing.Particles : [];
        var prior = FittedNormal.Prior(space.Dimension);
        var widening = Annealing.WideningFor(space.Dimension);
        var count = (int)Math.Clamp(WorkOfStarts / (space.Dimension * Cost.OfGradient(space.LogLikelihood)), 1, MostStarts);
        var spread = particles.Where((_, i) => i % ((particles.Length / count) + 1) == 0).Select(particle => particle.Y);
        Peaks = PosteriorPeak.Find(space, [.. spread, prior.Mean, .. prior.Draw(random, count, widening)], cancellation);
        points.AddRange(annealing.Visited.Distinct());
        foreach (var peak in Peaks)
            points.AddRange(space.Evaluate([peak.Top.Y, .. peak.Normal.Draw(random, PointsAroundPeak, widening)]));
        points.RemoveAll(point => !point.IsPossible);
        if (points.Count == 0)
            return false;

        lowestThatMatters = points.Max(point => point.LogPosterior) - UsualDepth - space.Dimension;
        starts.AddRange(Peaks.Take(1).Select(peak => peak.Normal));
        if (particles.Length > 0)
        {
            var moments = FittedNormal.WithMomentsOf(Array.ConvertAll(particles, particle => particle.Y));
            if (particles.Length >= ParticlesPerDimension * space.Dimension)
                starts.Add(moments);
            starts.Add(prior.At(moments.Mean));
        }

        starts.Add(prior);
        Fit();
        return true;
    }

    private void Fit()
    {
        var cover = Tightest();
        for (var fitting = 1; fitting <= MostFittings; fitting++)
        {
            cancellation.ThrowIfCancellationRequested();
            var normal = cover.Normal;
            var wide = normal.Draw(random, FreshDraws, Annealing.WideningFor(space.Dimension));
            var fresh = Array.FindAll(space.Evaluate([.. normal.Draw(random, FreshDraws), .. wide]), point => point.IsPossible);
            points.AddRange(fresh);
            var reached = fresh.Where(Matters).Select(normal.LogWeight).Append(cover.LogBound).Max();
            var isLast = reached < cover.LogBound + Allowance || fitting == MostFittings;
            cover = isLast ? cover with { LogBound = reached } : Tightest();
            if (isLast)
                break;
        }

        Cover = cover with { LogBound = cover.LogBound + allowance };
    }

    private bool Matters(Particle point) => point.LogPosterior >= lowestThatMatters;

    private PosteriorCover Tightest()
    {
        var mattering = points.FindAll(Matters);
        var best = PosteriorCover.By(starts[^1], mattering);
        foreach (var start in starts)
        {
            cancellation.ThrowIfCancellationRequested();
            var cover = PosteriorCover.ByWidening(start, mattering, best.LogBound);
            best = cover.LogBound < best.LogBound ? cover : best;
        }

        return best;
    }
}
