using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>Makes a region of <see cref="GateDensity"/> for the whole event, from the graph and from samples of the event.</summary>
internal static class GateFit
{
    // With fewer products than this, normal densities at the design points do well enough.
    private const int FewestFactors = 6;

    // A second density, with much softer edges, covers what lies beside the planes and is too rare to show in the samples.
    private const double SoftShare = 0.25;
    private const double SoftFactor = 2;
    private const double SoftAddition = 0.1;

    // The densities are compared on about so many of the samples.
    private const int MostCompared = 500;

    // The σ that are tried: from planes that are the modes themselves, to those that show little more than a direction.
    private static readonly double[] Blurs = [0.01, 0.05, 0.1, 0.2, 0.4];

    /// <summary>Null where the graph has nothing to offer, or is too large.</summary>
    /// <param name="run">The problem.</param>
    /// <param name="samples">Of the event, from chains.</param>
    /// <param name="hasManyCutSets">Whether there are too many design points to sample one by one.</param>
    /// <param name="budget">Pays for the work.</param>
    public static ProposalRegion? Of(SamplingRun run, List<double[]> samples, bool hasManyCutSets, Budget budget)
    {
        var logic = run.Logic;
        if (run.LimitState.IsExpensive || logic.Root.IsConstant || (!hasManyCutSets && run.Dimension <= CoordinateSplit.MostOfSmallMode))
            return null;
        var compiling = ModeSweep.WorkOfSeparateModes(logic) + Cost.OfCompiling(logic.Gates.Count);
        if (compiling > Math.Min(BudgetPlan.CompilingSeparateModes, budget.WorkLeft))
            return null;
        if (CoordinateSplit.Of(logic, run.Dimension) is not { } split || (!hasManyCutSets && split.Factors < FewestFactors))
            return null;

        var outer = split.Outer;
        var typical = new double[run.Dimension];
        samples.ForEach(u => ColumnMath.AddScaled(typical, 1.0 / samples.Count, u));
        budget.Charge(compiling);
        var model = new GateModel(logic, split, typical, budget);
        var firstFit = outer.Length > 0 ? RegionFinder.Fitted(OfOuter(WeightedPoint.Evenly(samples)), budget)?.Fit : null;
        var compared = samples.Where((_, i) => i % Math.Max(1, samples.Count / MostCompared) == 0).ToList();
        var best = Blurs.MinBy(SecondMoment);
        return new ProposalRegion(typical, isDesignPoint: false)
        {
            GraphParts = Parts(best, firstFit),
            RefitGraphParts = outer.Length > 0 ? Refitted : null,
        };

        List<WeightedPoint> OfOuter(List<WeightedPoint> points) =>
            points.ConvertAll(point => point with { U = Array.ConvertAll(outer, i => point.U[i]) });

        (Component, double)[] Refitted(List<WeightedPoint> points, double evidence, Budget payer) =>
            Parts(best, RegionFit.Of(OfOuter(points), evidence, payer));

        (Component, double)[] Parts(double blur, RegionFit? fit)
        {
            var outerDensity = fit?.Product ?? (Component?)fit?.Loose;
            return
            [
                (new GateDensity(model, blur, outer, outerDensity), 1 - SoftShare),
                (new GateDensity(model, (SoftFactor * blur) + SoftAddition, outer, outerDensity), SoftShare),
            ];
        }

        // The mean weight of samples of the event is the second moment of the estimate, over pf.
        double SecondMoment(double blur)
        {
            var mixture = new MixtureDensity(Parts(blur, firstFit));
            budget.Charge(compared.Count * mixture.Cost);
            return mixture.Weights(compared).Average();
        }
    }
}
