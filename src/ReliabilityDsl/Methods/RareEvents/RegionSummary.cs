using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>
/// Counts failure regions as a user would. Design points, then samples of failure, each join a nearby point that they can reach without
/// leaving the event, or else found a region. It only describes: no estimate depends on it.
/// </summary>
internal sealed class RegionSummary
{
    private const double LeastRelativeShare = 0.02;
    private const int MostSamples = 600;
    private const int MostCompared = 150;
    private const int MostOrdered = 60;
    private const int Neighbours = 4;
    private const int Waypoints = 7;

    private readonly SamplingRun study;
    private readonly Budget budget;
    private readonly PointBlock ways;
    private readonly List<Group> groups = [];
    private readonly List<(double[] U, double Square, Group Group)> members = [];

    private RegionSummary(SamplingRun study)
    {
        this.study = study;
        ways = new PointBlock(study.Dimension, 2 * Waypoints);
        budget = study.IsExpensive ? new Budget(0, 0) : study.Budget.Share(0.9);
    }

    public static IReadOnlyList<FailureRegion> Of(SamplingRun study, Problem problem, Exploration exploration)
    {
        var summary = new RegionSummary(study);
        var least = 1e-8 * exploration.Proposal.Probability;
        foreach (var u in NeighboursFirst([.. exploration.DesignPoints.OrderBy(Norm).Where(u => StandardNormal.Sf(Norm(u)) > least)]))
            summary.Place(u, isDesignPoint: true).FirstOrder += StandardNormal.Sf(Norm(u));

        // Among very many regions a few hundred samples say less than their design points do.
        var count = (int)Math.Min(
            MostSamples, summary.budget.Share(1, 3e8).Affordable(study.SampleCost + (MostCompared * study.Dimension / 10.0)) / 40);
        if (summary.groups.Count * 8 <= count && exploration.LastTrial is { Points.Count: > 0 } trial)
        {
            foreach (var sample in WeightedPoint.Resampled(trial.Points, count).OrderBy(sample => Norm(sample.U)))
                summary.Place(sample.U, isDesignPoint: false).Sampled += sample.Weight;
        }

        return summary.Describe(problem);
    }

    // In this order the points of a ring each come after a neighbour, so they make one region.
    private static List<double[]> NeighboursFirst(List<double[]> points)
    {
        if (points.Count > MostOrdered)
            return points;
        var (ordered, gaps) = (new List<double[]>(), points.ToDictionary(u => u, _ => double.PositiveInfinity));
        while (points.MinBy(u => gaps[u]) is { } next)
        {
            points.Remove(next);
            ordered.Add(next);
            points.ForEach(u => gaps[u] = Math.Min(gaps[u], Distance(u, next)));
        }

        return ordered;
    }

    private List<FailureRegion> Describe(Problem problem)
    {
        var areSampled = groups.Exists(group => group.Sampled > 0);
        var masses = groups.ConvertAll(group => areSampled ? group.Sampled : group.FirstOrder);
        var (total, least) = (masses.Sum(), LeastRelativeShare * masses.DefaultIfEmpty().Max());

        // A lone sample that reaches no other is more often in a region of awkward shape than in one of its own.
        var ranked = groups.Zip(masses, (group, mass) => (Group: group, Mass: mass)).OrderByDescending(pair => pair.Mass);
        return
        [
            .. ranked.Where((pair, i) => pair.Mass > least && (i == 0 || pair.Group.IsDesignPoint || pair.Group.Size > 1))
                .Select(pair => new FailureRegion(pair.Mass / total, Norm(pair.Group.U), pair.Group.IsDesignPoint, problem, pair.Group.U)),
        ];
    }

    private Group Place(double[] u, bool isDesignPoint)
    {
        var inside = isDesignPoint ? Scaled(1.0002, u) : u;
        var tries = !isDesignPoint ? Neighbours : study.Dimension > 100 ? 1 : 2;
        var near = members.OrderBy(member => member.Square - (2 * Dot(member.U, u))).Take(tries);
        var group = near.FirstOrDefault(member => AreJoined(inside, member.U)).Group;
        if (group is null)
            groups.Add(group = new Group(u, isDesignPoint));
        group.Size++;
        if (members.Count < MostCompared || (members.Count < 4 * MostCompared && study.Dimension <= 20))
            members.Add((inside, Dot(inside, inside), group));
        return group;
    }

    // A straight way suits a convex region, and one that keeps its distance from the origin a concave one.
    private bool AreJoined(double[] a, double[] b)
    {
        if (!budget.TrySpend(ways.Count, study.SampleCost + (4 * a.Length)))
            return false;
        var (radiusA, radiusB) = (Norm(a), Norm(b));
        var canBend = Dot(a, b) > -0.7 * radiusA * radiusB;
        for (var k = 0; k < Waypoints; k++)
        {
            var t = (k + 1.0) / (Waypoints + 1);
            var between = Plus(Scaled(1 - t, a), t, b);
            ways.SetPoint(k, between);
            ways.SetPoint(Waypoints + k, Scaled((((1 - t) * radiusA) + (t * radiusB)) / Math.Max(Norm(between), 1e-9), between));
        }

        ways.Evaluate(study.LimitState);
        return ways.Values[..Waypoints].All(SamplingRun.IsEvent) || (canBend && ways.Values[Waypoints..ways.Count].All(SamplingRun.IsEvent));
    }

    private sealed record Group(double[] U, bool IsDesignPoint)
    {
        public int Size { get; set; }

        public double FirstOrder { get; set; }

        public double Sampled { get; set; }
    }
}
