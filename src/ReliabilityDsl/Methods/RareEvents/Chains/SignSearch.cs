using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Sampling;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.RareEvents.Chains;

/// <summary>
/// Finds failure regions from the sign of G alone, so no slope, jump or plateau can mislead it: it samples with inflated variances
/// and along the axes, and moves the points that fail, as Markov chains, to the likeliest part of their own regions.
/// </summary>
internal sealed class SignSearch(SamplingRun run)
{
    // About a million samples: 600 blocks at each inflation.
    private const int MostBlocks = 4_200;

    // Each half-axis is scanned out to 8 standard deviations.
    private const double AxisStep = 0.5;
    private const int AxisSteps = 16;

    // Beyond this a coordinate has a probability below 1e-15, and many distributions are slow to evaluate.
    private const double Wall = 7.9;

    // The most points that are moved inwards, and how many are kept as they are where there is no budget to move any.
    private const int MostMoved = 1024;
    private const int MostUnmoved = 8;

    // A small region matters only if it is nearer than the large ones, which any sample of the rest will hit. So one start in
    // three is of the nearest points.
    private const int StartsPerNearest = 3;

    // Chains in a block. With fewer than the least, their spreads and a fit to them say nothing.
    private const int MostChains = 128;
    private const int FewestChains = 16;

    // From this many variables on, chains need more steps to forget their start.
    private const int ManyDimensions = 20;

    // Moving inwards, σ starts short, so that a chain settles in its own region before it could jump to another. It grows with each
    // accepted move and shrinks with each rejected one, by factors that balance where 36% are accepted.
    private const double FirstSigma = 0.05;
    private const double MostSigma = 0.6;
    private const double SigmaGrowth = 1.25;
    private const double SigmaShrinkage = 0.88;

    // Chains from one point start with short steps too. They measure their spreads six times, and give samples from half-way on.
    private const double FirstCloudFactor = 0.3;
    private const double CloudTuningGain = 2;
    private const int CloudPhases = 6;

    // The work of a chain's step, beside that of its sample.
    private const double WorkPerStep = 10;
    private const double WorkPerCoordinate = 1.5;

    // The standard deviations that the blocks take in turn, since how far out failure lies is not known.
    private static readonly double[] Inflations = [1, 1.4, 2, 2.5, 3, 3.7, 5];

    private readonly double chainCost = run.SampleCost + (WorkPerCoordinate * run.Dimension) + WorkPerStep;
    private readonly int chainsPerBlock = Math.Min(run.Lanes, MostChains);
    private readonly int inwardSteps = run.Dimension < ManyDimensions ? 100 : 160;
    private readonly int cloudSteps = run.Dimension < ManyDimensions ? 60 : 120;

    /// <summary>Points of the event, each near the most likely part of some region.</summary>
    public List<double[]> Explore(Budget budget)
    {
        var found = SampleWidely(budget.For(BudgetPlan.InflatedSamples));
        found.Sort((a, b) => Dot(a, a).CompareTo(Dot(b, b)));
        var count = (int)Math.Min(Math.Min(found.Count, MostMoved), budget.Affordable(chainCost) / inwardSteps);
        var groups = Starts(found, count).Chunk(chainsPerBlock).ToArray();
        var moved = new List<double[]>();
        run.RunBlocks(groups.Length, () => 0, (_, random, block) => MoveInwards(groups[block], random), points =>
        {
            budget.Spend((long)points.Length * inwardSteps, chainCost);
            moved.AddRange(points);
            return true;
        });
        return count > 0 ? moved : [.. found.Take(MostUnmoved)];
    }

    /// <summary>The first point of the event along each half-axis that has one.</summary>
    public List<double[]> ScanAxes(Budget budget)
    {
        var found = new List<double[]>();
        if (!budget.TrySpend(2L * run.Dimension * AxisSteps, run.SampleCost))
            return found;
        var block = new PointBlock(run.Dimension, run.Lanes);
        foreach (var rays in Enumerable.Range(0, 2 * run.Dimension).Chunk(run.Lanes).TakeWhile(_ => !run.IsCancelled))
        {
            var reached = new bool[rays.Length];
            block.Count = rays.Length;
            block.Clear();
            for (var step = 1; step <= AxisSteps; step++)
            {
                // Ray 2i runs up axis i, and ray 2i + 1 down it.
                foreach (var (lane, ray) in rays.Index())
                    block[ray / 2][lane] = (ray % 2 == 0 ? step : -step) * AxisStep;
                block.Evaluate(run.LimitState);
                for (var lane = 0; lane < rays.Length; lane++)
                {
                    if (reached[lane] || !SamplingRun.IsEvent(block.Values[lane]))
                        continue;
                    reached[lane] = true;
                    found.Add(block.Point(lane));
                }
            }
        }

        return found;
    }

    /// <summary>
    /// Samples of the region around one point of the event, from chains that all start there; none if the budget is too small.
    /// </summary>
    public List<double[]> Cloud(double[] start, Budget budget)
    {
        var cloud = new List<double[]>();
        var count = (int)Math.Min(chainsPerBlock, budget.Affordable(chainCost) / cloudSteps);
        if (count < FewestChains)
            return cloud;
        budget.Spend((long)count * cloudSteps, chainCost);

        var from = PointBlock.Of([.. Enumerable.Repeat(start, count)]);
        var to = new PointBlock(start.Length, count);
        var sampler = NewSampler(from);
        var random = run.NextRandom();
        var factor = FirstCloudFactor;
        var spreads = Array.ConvertAll(start, _ => 1.0);
        for (var step = 1; step <= cloudSteps; step++)
        {
            var accepted = sampler.Step(from, to, Level.Event, factor, spreads, random);
            (from, to) = (to, from);
            factor = ConditionalSampler.Tuned(factor, accepted, spreads, CloudTuningGain);
            if (step % (cloudSteps / CloudPhases) != 0)
                continue;
            spreads = ConditionalSampler.Spreads(from);
            if (step >= cloudSteps / 2)
                cloud.AddRange(Enumerable.Range(0, count).Select(from.Point));
        }

        return cloud;
    }

    // The nearest of some points that are in order of distance, and others evenly spaced among the rest.
    private static IEnumerable<double[]> Starts(List<double[]> points, int count)
    {
        var nearest = count / StartsPerNearest;
        var others = count - nearest;
        var spaced = Enumerable.Range(0, others).Select(k => points[nearest + (int)((long)k * (points.Count - nearest) / others)]);
        return points.Take(nearest).Concat(spaced);
    }

    private List<double[]> SampleWidely(Budget budget)
    {
        var affordable = budget.Affordable(run.SampleCost);
        var lanes = (int)Math.Min(run.Lanes, affordable / Inflations.Length);
        var blocks = lanes == 0 ? 0 : Math.Min(MostBlocks, affordable / lanes);
        var found = new List<double[]>();
        run.RunBlocks(blocks, () => new PointBlock(run.Dimension, lanes), SampleBlock, points =>
        {
            budget.Spend(lanes, run.SampleCost);
            found.AddRange(points);
            return true;
        });
        return found;
    }

    private double[][] SampleBlock(PointBlock block, RandomStream random, long index)
    {
        block.FillNormals(random);
        for (var i = 0; i < block.Dimension; i++)
            ColumnMath.ScaleAndReflect(block[i], Inflations[index % Inflations.Length], Wall);
        block.Evaluate(run.LimitState);
        return FirstAndNearest(block);
    }

    // Of a block's points of the event, one at random and the likeliest.
    private static double[][] FirstAndNearest(PointBlock block)
    {
        var first = Array.FindIndex(block.Values, 0, block.Count, SamplingRun.IsEvent);
        if (first < 0)
            return [];
        var radii = block.NewColumn();
        block.SquaredRadii(radii);
        var nearest = first;
        for (var lane = first; lane < block.Count; lane++)
            nearest = SamplingRun.IsEvent(block.Values[lane]) && radii[lane] < radii[nearest] ? lane : nearest;
        return first == nearest ? [block.Point(first)] : [block.Point(first), block.Point(nearest)];
    }

    private double[][] MoveInwards(double[][] starts, RandomStream random)
    {
        var from = PointBlock.Of(starts);
        var to = new PointBlock(run.Dimension, starts.Length);
        var sampler = NewSampler(from);
        var sigmas = Array.ConvertAll(from.Values, _ => FirstSigma);
        for (var step = 0; step < inwardSteps; step++)
        {
            sampler.Step(from, to, sigmas, random);
            (from, to) = (to, from);
            for (var lane = 0; lane < starts.Length; lane++)
                sigmas[lane] = Math.Min(MostSigma, sigmas[lane] * (sampler.WasAccepted(lane) ? SigmaGrowth : SigmaShrinkage));
        }

        return [.. Enumerable.Range(0, starts.Length).Select(from.Point)];
    }

    private ConditionalSampler NewSampler(PointBlock shape) => new(block => block.Evaluate(run.LimitState), shape.Lanes);
}
