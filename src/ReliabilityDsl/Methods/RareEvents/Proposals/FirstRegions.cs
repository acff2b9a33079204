using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>A proposal's first regions: one at each design point, unless one for the whole event does clearly better.</summary>
internal sealed class FirstRegions
{
    // A design point with less than this part of the probability gets no region.
    private const double NegligibleShare = 1e-6;

    // Past this many design points one density is tried in their place, and taken if it needs under half of the work.
    private const int ManyDesignPoints = 12;
    private const double Advantage = 2;

    // Where modes are curved in many directions, most failures lie less far along the way to a design point than the point itself.
    private static readonly double[] ShorterReaches = [0.9, 0.8, 0.7, 0.6];

    private readonly SamplingRun run;
    private readonly List<double[]> points;
    private readonly double knownProbability;
    private readonly Budget budget;

    /// <param name="run">The problem.</param>
    /// <param name="survey">Its design points.</param>
    /// <param name="knownProbability">What a subset simulation found; 0 if none did.</param>
    /// <param name="budget">Pays for fitting.</param>
    public FirstRegions(SamplingRun run, DesignPointSurvey survey, double knownProbability, Budget budget)
    {
        this.run = run;
        this.knownProbability = knownProbability;
        this.budget = budget;
        OfNearest = survey.Points.Select(FirstOrderPf).DefaultIfEmpty().Max();
        var probability = knownProbability > 0 ? Math.Min(OfNearest, knownProbability) : OfNearest;
        points = survey.Points.Concat(survey.Guesses).Where(u => FirstOrderPf(u) >= NegligibleShare * probability).ToList();
        if (survey.SharesOneGraph && points.Count > ManyDesignPoints)
        {
            Regions = [AtAllPoints(reach: 1)];
            return;
        }

        Regions = points.ConvertAll(u => ProposalRegion.At(u, isDesignPoint: !survey.Guesses.Contains(u)));
        Regions.ForEach(region => region.Mass = FirstOrderPf(region.Centre));
    }

    public List<ProposalRegion> Regions { get; private set; }

    /// <summary>Φ(−β) of the nearest design point; 0 if there is none.</summary>
    public double OfNearest { get; }

    /// <summary>Whether the one region is a fit to samples of the whole event.</summary>
    public bool IsPooled { get; private set; }

    /// <summary>
    /// Many design points may be a few of very many more, and a sum of products fails far from all of its own. So a fit to samples of the
    /// event is tried, and then a density that follows the graph. They are compared on the third of the samples that neither has seen.
    /// </summary>
    public void Improve(List<double[]> samples)
    {
        var seen = samples[..(2 * samples.Count / 3)];
        var unseen = samples[seen.Count..];
        var areMany = Regions.Count > ManyDesignPoints || Regions is [{ FollowsGraph: true }];
        var gates = seen.Count > 0 ? GateFit.Of(run, seen, areMany, budget) : null;
        if (!areMany && gates is null)
            return;
        var work = Regions.Count > 0 ? WorkOf(Regions, unseen) : double.PositiveInfinity;
        if (Regions is [{ FollowsGraph: true }])
            work = ShortenReach(unseen, work);
        IsPooled = Takes(RegionFinder.Fitted(WeightedPoint.Evenly(seen), budget));
        IsPooled &= !Takes(gates);

        bool Takes(ProposalRegion? region)
        {
            if (region is null)
                return false;
            var own = WorkOf([region], unseen);
            if (!(Advantage * own <= work))
                return false;
            region.Mass = knownProbability;
            Regions = [region];
            work = own;
            return true;
        }
    }

    private static double FirstOrderPf(double[] u) => StandardNormal.Sf(Vectors.Norm(u));

    private ProposalRegion AtAllPoints(double reach)
    {
        var region = new ProposalRegion(points[0], isDesignPoint: false) { GraphParts = [(new ShiftMixture(points, reach), 1)] };
        region.Mass = points.Sum(FirstOrderPf);
        return region;
    }

    // Returns the least work found.
    private double ShortenReach(List<double[]> samples, double work)
    {
        foreach (var reach in ShorterReaches)
        {
            List<ProposalRegion> shorter = [AtAllPoints(reach)];
            var own = WorkOf(shorter, samples);
            if (!(own < work))
                break;
            Regions = shorter;
            work = own;
        }

        return work;
    }

    // The mean weight of samples of the event is in proportion to the second moment of the estimate.
    private double WorkOf(List<ProposalRegion> regions, List<double[]> samples)
    {
        var proposal = new AdaptiveProposal(run.Dimension) { Probability = knownProbability };
        proposal.Regions.AddRange(regions);
        var (mixture, _) = proposal.Build();
        return mixture.Weights(samples).Average() * (run.SampleCost + mixture.Cost);
    }
}
