using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.RareEvents.Chains;
using ReliabilityDsl.Numerics;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>Turns points of the event that a proposal samples too seldom into new regions of it.</summary>
internal sealed class RegionFinder(SamplingRun run, DesignPointSurvey survey, SignSearch signSearch)
{
    // One call gives up after this many attempts that covered nothing. Each region that it finds earns one more search.
    private const int MostFutileClouds = 3;
    private const int MostFutileSearches = 8;

    // Every region adds to the work of every sample.
    private const int MostNewRegions = 80;

    // A point gets no region if a half-space that begins a little inside it holds less than this share of the probability.
    private const double NegligibleShare = 1e-6;
    private const double Inset = 0.5;

    // One pooled region is tried for this many exposed points, and kept if it helps this share of them.
    private const int FewestToPool = 10;
    private const double PooledShare = 0.6;

    // Where more than one point in so many is exposed, the covered ones are pooled too.
    private const int PointsPerExposed = 10;

    // Up to this dimension, a unit normal at any point of a region samples it tolerably, if no fit can be had.
    private const int MostForUnfitted = 8;

    // Samples from Markov chains are worth about this part of as many independent ones.
    private const double ChainEfficiency = 0.3;

    /// <summary>Regions at those of the given points that are exposed, and likely enough to matter.</summary>
    public static List<ProposalRegion> AtPoints(UndersampledPoints undersampled, double probability, bool areDesignPoints)
    {
        var regions = new List<ProposalRegion>();
        foreach (var (i, u) in undersampled.Points.Index())
        {
            if (!undersampled.IsExposed(i) || StandardNormal.Sf(Norm(u) - Inset) < NegligibleShare * probability)
                continue;
            regions.Add(ProposalRegion.At(u, areDesignPoints));
            undersampled.Accept(undersampled.WeightsWith(regions[^1]));
        }

        return regions;
    }

    /// <summary>
    /// Regions for samples from chains, one at a time: at the design point that a sample leads to, or else fitted to a cloud around it.
    /// </summary>
    public List<ProposalRegion> OneByOne(UndersampledPoints undersampled, Budget budget)
    {
        var regions = new List<ProposalRegion>();
        var futileClouds = 0;
        var futileSearches = 0;
        for (var i = 0; i < undersampled.Points.Count; i++)
        {
            if (regions.Count >= MostNewRegions || futileClouds >= MostFutileClouds || run.IsCancelled)
                break;
            if (!undersampled.IsExposed(i))
                continue;
            var maySearch = futileSearches < MostFutileSearches + regions.Count;
            if (maySearch && Try(AtDesignPoint(undersampled.Points[i], budget), i))
                continue;
            futileSearches++;
            if (undersampled.IsExposed(i) && !Try(Cloud(undersampled.Points[i], budget), i))
                futileClouds++;
        }

        return regions;

        // Where every region would serve only a few of very many points, there is no end to them.
        bool Try(ProposalRegion? region, int index)
        {
            if (region is null)
                return false;
            var weights = undersampled.WeightsWith(region);
            if (!undersampled.Helps(weights, index))
                return false;
            if (undersampled.CountHelped(weights) < undersampled.Points.Count / MostNewRegions)
                return false;
            undersampled.Accept(weights);
            regions.Add(region);
            return !undersampled.IsExposed(index);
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
    public static ProposalRegion? Pooled(UndersampledPoints undersampled, Budget budget)
    {
        if (undersampled.Points.Count < FewestToPool)
            return null;

        // Where much is exposed the regions so far are of the wrong shape, and the whole event may have a simpler one than the rest of it.
        IReadOnlyList<double[]>[] sets = undersampled.Points.Count > undersampled.All.Count / PointsPerExposed
            ? [undersampled.All, undersampled.Points]
            : [undersampled.Points];
        foreach (var points in sets)
        {
            if (Fitted(WeightedPoint.Evenly(points), budget) is not { } region)
                return null;
            var weights = undersampled.WeightsWith(region);
            if (undersampled.CountHelped(weights) > PooledShare * weights.Length)
                return region;
        }

        return null;
    }

    private ProposalRegion? AtDesignPoint(double[] start, Budget budget) =>
        survey.From(start, budget.For(BudgetPlan.DesignPointOfRegion)) is { } u ? ProposalRegion.At(u, isDesignPoint: true) : null;

    private ProposalRegion? Cloud(double[] start, Budget budget)
    {
        var cloud = signSearch.Cloud(start, budget.For(BudgetPlan.ChainsOfRegion));
        if (Fitted(WeightedPoint.Evenly(cloud), budget) is { } fitted)
            return fitted;
        return run.Dimension <= MostForUnfitted ? ProposalRegion.At(start, isDesignPoint: false) : null;
    }
}
