using System.Runtime.CompilerServices;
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
    // A region with less than this part of the largest one's share is not listed.
    private const double LeastRelativeShare = 0.02;

    // A design point with less than this part of pf is not even placed.
    private const double NegligibleShare = 1e-8;

    // Enough to give each share to about 2% of pf. Among very many regions they say less than the design points do.
    private const int MostSamples = 600;
    private const int LeastSamplesPerRegion = 8;

    // What placing one sample is expected to take: some three tries at joining, and a dot product with each point placed.
    private const int EvaluationsPerSample = 40;
    private const double CoordinatesPerUnitOfWork = 10;

    // The points that later ones are compared with. In few dimensions comparing is cheap, and more are kept.
    private const int MostCompared = 150;
    private const int MostComparedInFewDimensions = 600;
    private const int FewDimensions = 20;

    // Putting design points in order takes the square of their number.
    private const int MostOrdered = 60;

    // How many of its nearest neighbours a point tries to join. Design points may be thousands, so they try fewer.
    private const int NeighboursOfSample = 4;
    private const int NeighboursOfDesignPoint = 2;
    private const int ManyDimensions = 100;

    // After so many design points in a row that joined no other, the rest are not tried. They are the steps of a time history, or the
    // cut sets of a large system.
    private const int MostApartInRow = 48;

    // The points tested on each way between two points, and the work of laying out one of their coordinates.
    private const int Waypoints = 7;
    private const int WorkPerCoordinate = 4;

    // A design point is on the boundary. This factor moves it just inside.
    private const double JustInside = 1.0002;

    // Between points more than about 135° apart, no one way round the origin is the natural one.
    private const double LeastCosineToBend = -0.7;

    // Keeps a waypoint at the origin from dividing by zero.
    private const double SmallestRadius = 1e-9;

    private readonly SamplingRun run;
    private readonly Budget budget;
    private readonly PointBlock ways;
    private readonly List<Group> groups = [];
    private readonly List<(double[] U, double Square, Group Group)> members = [];

    private RegionSummary(SamplingRun run)
    {
        this.run = run;
        ways = new PointBlock(run.Dimension, 2 * Waypoints);
        budget = run.Profile.JoinsRegions ? run.Budget.For(BudgetPlan.RegionCount) : new Budget(0, 0);
    }

    public static IReadOnlyList<FailureRegion> Of(SamplingRun run, Problem problem, Exploration exploration) =>
        Of(run, problem, exploration.DesignPoints, exploration.Proposal.Probability, exploration.LastPilot?.Points);

    public static IReadOnlyList<FailureRegion> Of(
        SamplingRun run, Problem problem, IEnumerable<double[]> designPoints, double pf, List<WeightedPoint>? failures)
    {
        var summary = new RegionSummary(run);
        summary.PlaceDesignPoints(designPoints, pf);
        if (failures is { Count: > 0 })
            summary.PlaceSamples(failures);
        return summary.Describe(problem);
    }

    private static double FirstOrderPf(double[] u) => StandardNormal.Sf(Norm(u));

    // In this order the points of a ring each come after a neighbour, so they make one region.
    private static List<double[]> NeighboursFirst(List<double[]> points)
    {
        if (points.Count > MostOrdered)
            return points;
        var ordered = new List<double[]>();
        var gaps = points.ToDictionary(u => u, _ => double.PositiveInfinity);
        while (points.MinBy(u => gaps[u]) is { } next)
        {
            points.Remove(next);
            ordered.Add(next);
            points.ForEach(u => gaps[u] = Math.Min(gaps[u], Distance(u, next)));
        }

        return ordered;
    }

    private void PlaceDesignPoints(IEnumerable<double[]> points, double pf)
    {
        var likely = points.OrderBy(Norm).Where(u => FirstOrderPf(u) > NegligibleShare * pf);
        var apartInRow = 0;
        foreach (var u in NeighboursFirst([.. likely]))
        {
            var group = Place(u, isDesignPoint: true, mayJoin: apartInRow < MostApartInRow || run.Dimension <= FewDimensions);
            group.FirstOrder += FirstOrderPf(u);
            apartInRow = group.Size == 1 ? apartInRow + 1 : 0;
        }
    }

    private void PlaceSamples(List<WeightedPoint> samples)
    {
        var workEach = run.SampleCost + (MostCompared * run.Dimension / CoordinatesPerUnitOfWork);
        var affordable = budget.For(BudgetPlan.RegionShares).Affordable(workEach) / EvaluationsPerSample;
        var count = (int)Math.Min(MostSamples, affordable);
        if (count < LeastSamplesPerRegion * groups.Count)
            return;
        foreach (var sample in WeightedPoint.Resampled(samples, count).OrderBy(sample => Norm(sample.U)))
            Place(sample.U, isDesignPoint: false).Sampled += sample.Weight;
    }

    private List<FailureRegion> Describe(Problem problem)
    {
        var areSampled = groups.Exists(group => group.Sampled > 0);
        var total = groups.Sum(MassOf);
        var least = LeastRelativeShare * groups.Select(MassOf).DefaultIfEmpty().Max();

        // A lone sample that reaches no other is more often in a region of awkward shape than in one of its own.
        return groups.OrderByDescending(MassOf)
            .Where((group, rank) => MassOf(group) > least && (rank == 0 || group.IsDesignPoint || group.Size > 1))
            .Select(group => new FailureRegion(MassOf(group) / total, Norm(group.U), group.IsDesignPoint, problem, group.U))
            .ToList();

        double MassOf(Group group) => areSampled ? group.Sampled : group.FirstOrder;
    }

    private Group Place(double[] u, bool isDesignPoint, bool mayJoin = true)
    {
        var inside = isDesignPoint ? Scaled(JustInside, u) : u;
        var triesOfDesignPoint = run.Dimension > ManyDimensions ? 1 : NeighboursOfDesignPoint;
        var tries = isDesignPoint ? triesOfDesignPoint : NeighboursOfSample;
        var group = mayJoin ? Joined(inside, tries) : null;
        if (group is null)
        {
            group = new Group(u, isDesignPoint);
            groups.Add(group);
        }

        group.Size++;
        if (members.Count < (run.Dimension <= FewDimensions ? MostComparedInFewDimensions : MostCompared))
            members.Add((inside, Dot(inside, inside), group));
        return group;
    }

    // The group of the nearest point that it can reach, of so many.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Group? Joined(double[] u, int tries)
    {
        // |m − u|², less the |u|² that is the same for all.
        Span<double> gaps = stackalloc double[members.Count];
        for (var k = 0; k < gaps.Length; k++)
            gaps[k] = members[k].Square - (2 * Dot(members[k].U, u));
        for (var tried = 0; tried < Math.Min(tries, gaps.Length); tried++)
        {
            var nearest = 0;
            for (var k = 1; k < gaps.Length; k++)
                nearest = gaps[k] < gaps[nearest] ? k : nearest;
            if (AreJoined(u, members[nearest].U))
                return members[nearest].Group;
            gaps[nearest] = double.PositiveInfinity;
        }

        return null;
    }

    // A straight way suits a convex region, and one that keeps its distance from the origin a concave one.
    private bool AreJoined(double[] a, double[] b)
    {
        if (!budget.TrySpend(ways.Count, run.SampleCost + (WorkPerCoordinate * a.Length)))
            return false;
        var radiusA = Norm(a);
        var radiusB = Norm(b);
        var product = Dot(a, b);
        var ofA = ways.NewColumn();
        var ofB = ways.NewColumn();
        for (var k = 0; k < Waypoints; k++)
        {
            var t = (k + 1.0) / (Waypoints + 1);
            var squares = Math.Pow((1 - t) * radiusA, 2) + (2 * t * (1 - t) * product) + Math.Pow(t * radiusB, 2);
            var bending = (((1 - t) * radiusA) + (t * radiusB)) / Math.Max(Math.Sqrt(Math.Max(0, squares)), SmallestRadius);
            ofA[k] = 1 - t;
            ofB[k] = t;
            ofA[Waypoints + k] = bending * (1 - t);
            ofB[Waypoints + k] = bending * t;
        }

        ways.Clear();
        for (var i = 0; i < a.Length; i++)
        {
            ColumnMath.AddScaled(ways[i], a[i], ofA);
            ColumnMath.AddScaled(ways[i], b[i], ofB);
        }

        ways.Evaluate(run.LimitState);
        if (ways.Values[..Waypoints].All(SamplingRun.IsEvent))
            return true;
        var canBend = product > LeastCosineToBend * radiusA * radiusB;
        return canBend && ways.Values[Waypoints..ways.Count].All(SamplingRun.IsEvent);
    }

    private sealed record Group(double[] U, bool IsDesignPoint)
    {
        public int Size { get; set; }

        /// <summary>The sum of Φ(−β) over its design points.</summary>
        public double FirstOrder { get; set; }

        /// <summary>The weight of its samples.</summary>
        public double Sampled { get; set; }
    }
}
