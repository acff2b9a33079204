using ReliabilityDsl.Methods.RareEvents.Chains;
using ReliabilityDsl.Methods.RareEvents.DesignPoints;
using ReliabilityDsl.Numerics;
using static ReliabilityDsl.Methods.FirstOrder.Vectors;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>Turns points of the event that a proposal samples too seldom into new regions of it.</summary>
internal sealed class RegionFinder(Study study, DesignPointSurvey survey, Scouts scouts)
{
    private const int MostFutileClouds = 3;
    private const int MostNewRegions = 300;

    // Samples from Markov chains are worth about this part of as many independent ones.
    private const double ChainEfficiency = 0.3;

    /// <summary>Regions at those of the given points that are exposed, and likely enough to matter.</summary>
    public static List<Region> AtPoints(Coverage coverage, double probability, bool areDesignPoints)
    {
        var regions = new List<Region>();
        foreach (var (i, u) in coverage.Points.Index())
        {
            if (!coverage.IsExposed(i) || StandardNormal.Sf(Norm(u) - 0.5) < 1e-6 * probability)
                continue;
            regions.Add(Region.At(u, areDesignPoints));
            coverage.Accept(coverage.WeightsWith(regions[^1]));
        }

        return regions;
    }

    /// <summary>Regions for samples from chains: one fit to them all if that serves, then design points, then clouds of further chains.</summary>
    public List<Region> FromSamples(Coverage coverage, Budget budget)
    {
        var (regions, futileClouds, futileSearches) = (new List<Region>(), 0, 0);
        for (var i = 0; i < coverage.Points.Count && regions.Count < MostNewRegions && futileClouds < MostFutileClouds && !study.IsCancelled; i++)
        {
            if (!coverage.IsExposed(i))
                continue;
            if (futileSearches < 8 + regions.Count && Try(survey.From(coverage.Points[i], budget.Share(0.2)) is { } u ? Region.At(u, true) : null, i))
                continue;
            futileSearches++;
            if (futileSearches == 1 && Pooled(coverage, budget) is { } pooled)
                regions.Add(pooled);
            if (coverage.IsExposed(i) && (!Try(Cloud(coverage.Points[i], budget), i) || coverage.IsExposed(i)))
                futileClouds++;
        }

        return regions;

        bool Try(Region? region, int index)
        {
            if (region is null || coverage.WeightsWith(region) is var weights && !coverage.Helps(weights, index))
                return false;
            coverage.Accept(weights);
            regions.Add(region);
            return !coverage.IsExposed(index) || !region.IsDesignPoint;
        }
    }

    /// <summary>A region fitted to samples from chains; null if they are too few.</summary>
    public static Region? Fitted(IReadOnlyList<WeightedPoint> samples, Budget budget)
    {
        var evidence = ChainEfficiency * WeightedPoint.EffectiveCount(samples);
        if (evidence < GaussianFit.LeastEvidence / 2)
            return null;
        var fit = GaussianFit.Of(samples, evidence);
        budget.Charge(fit.Work);
        return new Region(samples.MinBy(point => Dot(point.U, point.U))!.U, isDesignPoint: false) { Fit = fit };
    }

    private static Region? Pooled(Coverage coverage, Budget budget)
    {
        if (Fitted(WeightedPoint.Evenly(coverage.Points.Where((_, i) => coverage.IsExposed(i))), budget) is not { } region)
            return null;
        var weights = coverage.WeightsWith(region);
        if (coverage.ExposedCountAt(weights) > coverage.ExposedCount / 2)
            return null;
        coverage.Accept(weights);
        return region;
    }

    private Region? Cloud(double[] start, Budget budget) =>
        Fitted(WeightedPoint.Evenly(scouts.Cloud(start, budget.Share(0.3))), budget) ?? (study.Dimension <= 8 ? Region.At(start, false) : null);
}
