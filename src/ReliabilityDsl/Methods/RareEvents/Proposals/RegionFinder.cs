using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.RareEvents.Chains;
using ReliabilityDsl.Numerics;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>Turns points of the event that a proposal samples too seldom into new regions of it.</summary>
internal sealed class RegionFinder(SamplingRun study, DesignPointSurvey survey, SignSearch scouts)
{
    private const int MostFutileClouds = 3;
    private const int MostNewRegions = 80;

    // Samples from Markov chains are worth about this part of as many independent ones.
    private const double ChainEfficiency = 0.3;

    /// <summary>Regions at those of the given points that are exposed, and likely enough to matter.</summary>
    public static List<ProposalRegion> AtPoints(UndersampledPoints coverage, double probability, bool areDesignPoints)
    {
        var regions = new List<ProposalRegion>();
        foreach (var (i, u) in coverage.Points.Index())
        {
            if (!coverage.IsExposed(i) || StandardNormal.Sf(Norm(u) - 0.5) < 1e-6 * probability)
                continue;
            regions.Add(ProposalRegion.At(u, areDesignPoints));
            coverage.Accept(coverage.WeightsWith(regions[^1]));
        }

        return regions;
    }

    /// <summary>
    /// Regions for samples from chains, one at a time: at the design point that a sample leads to, or else fitted to a cloud around it.
    /// </summary>
    public List<ProposalRegion> OneByOne(UndersampledPoints coverage, Budget budget)
    {
        var (regions, futileClouds, futileSearches) = (new List<ProposalRegion>(), 0, 0);
        for (var i = 0;
            i < coverage.Points.Count && regions.Count < MostNewRegions && futileClouds < MostFutileClouds && !study.IsCancelled; i++)
        {
            if (!coverage.IsExposed(i))
                continue;
            if (futileSearches < 8 + regions.Count
                && Try(survey.From(coverage.Points[i], budget.Share(0.2)) is { } u ? ProposalRegion.At(u, true) : null, i))
                continue;
            futileSearches++;
            if (coverage.IsExposed(i) && !Try(Cloud(coverage.Points[i], budget), i))
                futileClouds++;
        }

        return regions;

        // Where every region would serve only a few of very many points, there is no end to them.
        bool Try(ProposalRegion? region, int index)
        {
            if (region is null || coverage.WeightsWith(region) is var weights && !coverage.Helps(weights, index))
                return false;
            if (coverage.CountHelped(weights) < coverage.Points.Count / MostNewRegions)
                return false;
            coverage.Accept(weights);
            regions.Add(region);
            return !coverage.IsExposed(index);
        }
    }

    /// <summary>A region fitted to samples from chains; null if they are too few.</summary>
    public static ProposalRegion? Fitted(IReadOnlyList<WeightedPoint> samples, Budget budget)
    {
        var evidence = ChainEfficiency * WeightedPoint.EffectiveCount(samples);
        if (evidence < RegionFit.LeastEvidence / 2)
            return null;
        var fit = RegionFit.Of(samples, evidence, budget);
        return new ProposalRegion(samples.MinBy(point => Dot(point.U, point.U))!.U, isDesignPoint: false) { Fit = fit };
    }

    /// <summary>One region fitted to many samples from chains, if it serves most of those that are exposed.</summary>
    public static ProposalRegion? Pooled(UndersampledPoints coverage, Budget budget)
    {
        if (coverage.Points.Count < 10)
            return null;

        // Where much is exposed the regions so far are of the wrong shape, and the whole event may have a simpler one than the rest of it.
        IReadOnlyList<double[]>[] sets = coverage.Points.Count > coverage.All.Count / 10
            ? [coverage.All, coverage.Points]
            : [coverage.Points];
        foreach (var points in sets)
        {
            if (Fitted(WeightedPoint.Evenly(points), budget) is not { } region)
                return null;
            var weights = coverage.WeightsWith(region);
            if (coverage.CountHelped(weights) > 0.6 * weights.Length)
                return region;
        }

        return null;
    }

    private ProposalRegion? Cloud(double[] start, Budget budget) =>
        Fitted(WeightedPoint.Evenly(scouts.Cloud(start, budget.Share(0.3))), budget)
            ?? (study.Dimension <= 8 ? ProposalRegion.At(start, false) : null);
}
