using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Methods.FirstOrder.Vectors;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>The regions of a proposal as a user would count them: one that took several densities to cover is still one.</summary>
internal static class RegionSummary
{
    private const double LeastRelativeMass = 0.01;
    private const int MostCompared = 60;

    public static IReadOnlyList<FailureRegion> Of(Study study, Problem problem, Proposal proposal)
    {
        var largest = proposal.Regions.Select(region => region.Mass).DefaultIfEmpty().Max();
        var total = proposal.Regions.Sum(region => region.Mass);
        var regions = proposal.Regions.FindAll(region => region.Mass > 0 && region.Mass >= LeastRelativeMass * largest);
        var groups = new List<List<Region>>();
        foreach (var region in regions)
        {
            var joined = regions.Count > MostCompared ? [] : groups.FindAll(group => group.Exists(other => AreJoined(study, region, other)));
            groups.RemoveAll(joined.Contains);
            groups.Add([.. joined.SelectMany(group => group), region]);
        }

        return [.. groups.Select(Summarise).OrderByDescending(region => region.Share)];

        FailureRegion Summarise(List<Region> group)
        {
            var lead = group.MinBy(region => (!region.IsDesignPoint, Norm(region.Centre)))!;
            var (u, share) = (lead.Centre, group.Sum(region => region.Mass) / total);
            return new FailureRegion(share, Norm(u), lead.IsDesignPoint, problem.InOwnUnits(problem.ToPhysical(u)), problem.Keyed(u));
        }
    }

    // Two points are in one region if the way between them, kept as far from the origin as they are, fails all along.
    private static bool AreJoined(Study study, Region first, Region second)
    {
        var (a, b) = (first.Centre, second.Centre);
        return !study.IsExpensive && Fails(0.5) && Fails(0.25) && Fails(0.75);

        bool Fails(double t)
        {
            var between = Plus(Scaled(1 - t, a), t, b);
            var radius = 1.01 * (((1 - t) * Norm(a)) + (t * Norm(b)));
            return Norm(between) > 0 && study.Budget.EvaluationsLeft > 0 && Evaluate(Scaled(radius / Norm(between), between));
        }

        bool Evaluate(double[] u)
        {
            study.Budget.Spend(1, study.SampleCost);
            return Study.IsEvent(study.LimitState.Value(u));
        }
    }
}
