using ReliabilityDsl.Methods.Budgets;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.RareEvents.Chains;

/// <summary>
/// Finds failure regions from the sign of G alone, so no slope, jump or plateau can mislead it: it samples with inflated variances
/// and along the axes, and lets the points that fail sink, as Markov chains, to the likeliest part of their own regions.
/// </summary>
internal sealed class SignSearch(SamplingRun study)
{
    private const int MostBlocks = 4_200;
    private const double AxisStep = 0.5;
    private const int AxisSteps = 16;

    // Beyond this a coordinate has a probability below 1e-15, and many distributions are slow to evaluate.
    private const double Wall = 7.9;

    private static readonly double[] Inflations = [1, 1.4, 2, 2.5, 3, 3.7, 5];

    private readonly double chainCost = study.SampleCost + (1.5 * study.Dimension) + 10;

    /// <summary>Points of the event, each near the most likely part of some region.</summary>
    public List<double[]> Explore(Budget budget)
    {
        var found = SampleWidely(budget.Share(0.5));
        var steps = study.Dimension < 20 ? 100 : 160;
        var count = (int)Math.Min(Math.Min(found.Count, 1024), budget.Affordable(chainCost) / steps);

        // A small region matters only if it is nearer than the large ones, which any sample of the rest will hit.
        found.Sort((a, b) => Dot(a, a).CompareTo(Dot(b, b)));
        var nearest = count / 3;
        var starts = found.Take(nearest).Concat(
            Enumerable.Range(0, count - nearest)
                .Select(k => found[nearest + (int)((long)k * (found.Count - nearest) / (count - nearest))]));
        var (groups, settled) = (starts.Chunk(Math.Min(study.Lanes, 128)).ToArray(), new List<double[]>());
        study.RunBlocks(groups.Length, () => 0, (_, random, block) => Sink(groups[block], steps, random), points =>
        {
            budget.Spend((long)points.Length * steps, chainCost);
            settled.AddRange(points);
            return true;
        });
        return count > 0 ? settled : [.. found.Take(8)];
    }

    /// <summary>The first point of the event along each half-axis that has one.</summary>
    public List<double[]> ScanAxes(Budget budget)
    {
        var (found, dimension) = (new List<double[]>(), study.Dimension);
        if (!budget.TrySpend(2L * dimension * AxisSteps, study.SampleCost))
            return found;
        var block = new PointBlock(dimension, study.Lanes);
        foreach (var rays in Enumerable.Range(0, 2 * dimension).Chunk(study.Lanes).TakeWhile(_ => !study.IsCancelled))
        {
            var reached = new bool[block.Count = rays.Length];
            block.Clear();
            for (var step = 1; step <= AxisSteps; step++)
            {
                foreach (var (lane, ray) in rays.Index())
                    block[ray / 2][lane] = (ray % 2 == 0 ? step : -step) * AxisStep;
                block.Evaluate(study.LimitState);
                for (var lane = 0; lane < rays.Length; lane++)
                {
                    if (!reached[lane] && (reached[lane] = SamplingRun.IsEvent(block.Values[lane])))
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
        var steps = study.Dimension < 20 ? 60 : 120;
        var (count, cloud) = ((int)Math.Min(Math.Min(study.Lanes, 128), budget.Affordable(chainCost) / steps), new List<double[]>());
        if (count < 16)
            return cloud;
        budget.Spend((long)count * steps, chainCost);
        var (from, to) = (PointBlock.Of([.. Enumerable.Repeat(start, count)]), new PointBlock(start.Length, count));
        var (walker, random, factor, spreads) = (NewWalker(from), study.NextRandom(), 0.3, Array.ConvertAll(start, _ => 1.0));
        for (var step = 1; step <= steps; step++)
        {
            var accepted = walker.Step(from, to, Level.Event, factor, spreads, random);
            (from, to) = (to, from);
            factor = Math.Min(factor * Math.Exp(2 * (accepted - ConditionalSampler.WantedAcceptance)), 2 / spreads.Min());
            if (step % (steps / 6) == 0)
                spreads = ConditionalSampler.Spreads(from);
            if (step % (steps / 6) == 0 && step >= steps / 2)
                cloud.AddRange(Enumerable.Range(0, count).Select(from.Point));
        }

        return cloud;
    }

    private List<double[]> SampleWidely(Budget budget)
    {
        var lanes = (int)Math.Min(study.Lanes, budget.Affordable(study.SampleCost) / Inflations.Length);
        var found = new List<double[]>();
        var blocks = lanes == 0 ? 0 : Math.Min(MostBlocks, budget.Affordable(study.SampleCost) / lanes);
        study.RunBlocks(blocks, () => new PointBlock(study.Dimension, lanes), (block, random, index) =>
        {
            block.FillNormals(random);
            for (var i = 0; i < block.Dimension; i++)
                ColumnMath.ScaleAndReflect(block[i], Inflations[index % Inflations.Length], Wall);
            block.Evaluate(study.LimitState);
            return FirstAndNearest(block);
        }, points =>
        {
            budget.Spend(lanes, study.SampleCost);
            found.AddRange(points);
            return true;
        });
        return found;
    }

    private static double[][] FirstAndNearest(PointBlock block)
    {
        var first = Array.FindIndex(block.Values, 0, block.Count, SamplingRun.IsEvent);
        if (first < 0)
            return [];
        var (radii, nearest) = (block.NewColumn(), first);
        block.SquaredRadii(radii);
        for (var lane = first; lane < block.Count; lane++)
            nearest = SamplingRun.IsEvent(block.Values[lane]) && radii[lane] < radii[nearest] ? lane : nearest;
        return first == nearest ? [block.Point(first)] : [block.Point(first), block.Point(nearest)];
    }

    // The steps start short, so that a chain settles in its own region before it could jump to another.
    private double[][] Sink(double[][] starts, int steps, Sampling.RandomStream random)
    {
        var (from, to) = (PointBlock.Of(starts), new PointBlock(study.Dimension, starts.Length));
        var (walker, sigmas) = (NewWalker(from), Array.ConvertAll(from.Values, _ => 0.05));
        for (var step = 0; step < steps; step++)
        {
            walker.Step(from, to, sigmas, random);
            (from, to) = (to, from);
            for (var lane = 0; lane < starts.Length; lane++)
                sigmas[lane] = Math.Min(0.6, sigmas[lane] * (walker.WasAccepted(lane) ? 1.25 : 0.88));
        }

        return [.. Enumerable.Range(0, starts.Length).Select(from.Point)];
    }

    private ConditionalSampler NewWalker(PointBlock shape) => new(block => block.Evaluate(study.LimitState), shape.Lanes);
}
