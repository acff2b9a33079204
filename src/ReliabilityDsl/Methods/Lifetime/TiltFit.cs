using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents.Proposals;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// One step of expectation and maximisation: each tilt takes the moments of the failing histories that it is likely to have drawn.
/// Half of the aim is pf, and half is shared evenly among the windows of the ladder, so that early times are sampled as well as late.
/// </summary>
internal static class TiltFit
{
    // The effective histories that a tilt needs before its shifts move; and for its fixed variables, so many more for each.
    private const double FewestHistories = 8;
    private const double HistoriesPerVariable = 3;

    // A tilt keeps this part of its share whatever one pilot run says, and is dropped once it has less than the least.
    private const double KeptShare = 0.1;
    private const double LeastShare = 2e-3;

    /// <param name="tilts">Those that drew the histories. Only the first are fitted.</param>
    /// <param name="count">How many.</param>
    /// <param name="pilots">The histories that may fail.</param>
    /// <param name="budget">Pays for the fits.</param>
    public static List<Tilt> Of(IReadOnlyList<Tilt> tilts, int count, List<PilotHistory> pilots, Budget budget)
    {
        var aims = Aims(pilots);
        var before = tilts.Take(count).Sum(tilt => tilt.Share);
        var fitted = new List<Tilt>();
        for (var k = 0; k < count; k++)
        {
            var own = pilots.Select((pilot, i) => (Pilot: pilot, Weight: aims[i] * OriginOf(pilot, k, count)))
                .Where(entry => entry.Weight > 0).ToList();
            var points = own.ConvertAll(entry => new WeightedPoint(entry.Pilot.U, entry.Weight));
            var mass = own.Sum(entry => entry.Weight);
            var tilt = tilts[k] with { Share = double.Lerp(mass, tilts[k].Share / before, KeptShare) };
            var effective = WeightedPoint.EffectiveCount(points);
            if (effective >= FewestHistories)
                tilt = tilt with { Shifts = [.. tilt.Shifts.Select((shift, load) => shift is null ? shift : MeanScore(load))] };
            var dimension = tilt.Fixed.Mean.Length;
            if (dimension > 0 && effective >= FewestHistories + (HistoriesPerVariable * dimension))
            {
                var shares = WeightedPoint.Shares(points);
                var (tight, loose) = GaussianFit.Of(points, shares, WeightedMoments.Of(points, shares, effective), budget);
                tilt = tilt with { Fixed = tilt.IsTight ? tight : loose };
            }

            fitted.Add(tilt);

            double MeanScore(int load) => own.Sum(entry => entry.Weight * entry.Pilot.Scores[(k * tilt.Shifts.Length) + load]) / mass;
        }

        var total = fitted.Sum(tilt => tilt.Share);
        return fitted.FindAll(tilt => tilt.Share >= LeastShare * total);
    }

    // Among the tilts that are fitted, so that they take over what the defensive ones found.
    private static double OriginOf(PilotHistory pilot, int tilt, int count) =>
        pilot.Origins[tilt] > 0 ? pilot.Origins[tilt] / pilot.Origins.Take(count).Sum() : 0;

    // The weight of each history in the aim; they sum to at most 1. The first window is the time that was survived.
    private static double[] Aims(List<PilotHistory> pilots)
    {
        var windows = pilots.Count == 0 ? 0 : pilots[0].Failing.Length;
        var totals = Enumerable.Range(0, windows).Select(k => pilots.Sum(pilot => pilot.Failing[k])).ToArray();
        var failing = totals.Skip(1).Sum();
        var counted = totals.Count(total => total > 0);
        var factors = totals.Select((total, k) => total > 0 ? (0.5 / counted / total) + (k > 0 ? 0.5 / failing : 0) : 0).ToArray();
        return [.. pilots.Select(pilot => Numerics.Vectors.Dot(factors, pilot.Failing))];
    }
}
