using MathNet.Numerics.Statistics;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// What the samples of a stand-in's failure tell. A region may be far thinner than a normal density at its design point, which would
/// then hardly ever hit it.
/// </summary>
/// <param name="standIn">The one for the whole life.</param>
/// <param name="regions">Its failure regions.</param>
/// <param name="failures">Weighted samples of them.</param>
internal sealed class RegionTilts(StandIn standIn, IReadOnlyList<FailureRegion> regions, IReadOnlyList<WeightedPoint> failures)
{
    // The samples are thinned to so many, and a region needs the second number of them to be fitted.
    private const int MostSamples = 1_000;
    private const int FewestSamples = 10;

    // A sample is a stray if it is so many median deviations from the median.
    private const double Stray = 10;

    // A pulse is taken to act in a region if its mean score there is this far from 0.
    private const double Acting = 1;

    public IReadOnlyList<FailureRegion> Regions => regions;

    /// <summary>A tight tilt for each region. Half of the shares go by probability, and half evenly.</summary>
    public List<Tilt> Tilts(LifePlan plan, Budget budget)
    {
        if (plan.Model.Fixed.Dimension == 0 || failures.Count == 0)
            return [];
        double[][] centres = [.. regions.Select(region => region.U.Values.ToArray())];
        var groups = WeightedPoint.Resampled(failures, MostSamples)
            .GroupBy(point => Array.IndexOf(centres, centres.MinBy(centre => Vectors.Distance(centre, point.U))))
            .Select(group => WithoutStrays([.. group])).Where(group => group.Count >= FewestSamples).ToList();
        var tilts = groups.ConvertAll(group =>
        {
            var shares = WeightedPoint.Shares(group);
            var own = group.ConvertAll(point => point with { U = FixedOf(plan, point.U) });
            var fit = GaussianFit.Of(own, shares, WeightedMoments.Of(own, shares, WeightedPoint.EffectiveCount(own)), budget).Tight;
            var share = (0.5 / groups.Count) + (0.5 * group.Sum(point => point.Weight) / MostSamples);
            var mean = standIn.Problem.Keyed(WeightedMoments.Of(group, shares, group.Count).Means);
            return new Tilt(fit, plan.Model.Life.Survived, plan.Model.Until, Shifts(plan, mean), share) { IsTight = true };
        });

        // The stand-in has one side of a load at its extreme. Where g is not known to be monotone, the other may fail too.
        return plan.Leading >= 0 || plan.Drawn.Length == 0 ? tilts
            : [.. tilts, .. tilts.Select(tilt => tilt with { Shifts = Array.ConvertAll(tilt.Shifts, shift => -shift) })];
    }

    /// <summary>The fixed variables of so many samples, of equal weight; none if there are no samples.</summary>
    public List<double[]> Samples(LifePlan plan, int count) => failures.Count == 0 ? [] :
    [
        .. WeightedPoint.Resampled(failures, count).SelectMany(point => Enumerable.Repeat(FixedOf(plan, point.U), (int)point.Weight)),
    ];

    // A few samples of a region too small to be listed would swamp the width of a thin one.
    private static List<WeightedPoint> WithoutStrays(List<WeightedPoint> points)
    {
        for (var i = 0; i < points[0].U.Length; i++)
        {
            var median = points.Select(point => point.U[i]).Median();
            var reach = Stray * points.Select(point => Math.Abs(point.U[i] - median)).Median();
            points = points.FindAll(point => Math.Abs(point.U[i] - median) <= reach);
        }

        return points;
    }

    private double[] FixedOf(LifePlan plan, double[] u)
    {
        var keyed = standIn.Problem.Variables.Zip(u).ToDictionary();
        return [.. plan.Model.Fixed.Variables.Select(variable => keyed.GetValueOrDefault(variable))];
    }

    private double?[] Shifts(LifePlan plan, NamedValues mean)
    {
        var loads = plan.Model.Loads;
        double?[] shifts = [.. loads.Select((load, i) => i == plan.Leading ? null : standIn.ScoreOf(load, mean))];
        var hasInstant = false;
        foreach (var i in plan.Drawn.OrderByDescending(i => Math.Abs(shifts[i] ?? 0)))
        {
            if (loads[i].Process is not PulseTrain train)
                continue;
            if (!(Math.Abs(shifts[i] ?? 0) > Acting) || (hasInstant && train.Duration == 0))
                shifts[i] = null;
            hasInstant |= shifts[i] is not null && train.Duration == 0;
        }

        return shifts;
    }
}
