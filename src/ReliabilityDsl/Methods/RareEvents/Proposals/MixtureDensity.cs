using System.Runtime.CompilerServices;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>A sampling density q = Σ πₖqₖ. Immutable.</summary>
internal sealed class MixtureDensity
{
    /// <summary>Loose points are weighted in blocks of this many, which stay in the cache.</summary>
    public const int BlockSize = 128;

    // The work of choosing a point's component and of forming its weight.
    private const double FixedWork = 25;

    private readonly Component[] components;
    private readonly double[] logShares;
    private readonly double[] cumulative;

    /// <param name="parts">The components, with shares that need not sum to 1.</param>
    public MixtureDensity(IReadOnlyList<(Component Component, double Share)> parts)
    {
        var total = parts.Sum(part => part.Share);
        components = [.. parts.Select(part => part.Component)];
        logShares = [.. parts.Select(part => Math.Log(part.Share / total))];
        cumulative = new double[parts.Count];
        var sum = 0.0;
        for (var k = 0; k < parts.Count; k++)
        {
            sum += parts[k].Share;
            cumulative[k] = sum / total;
        }

        Cost = FixedWork + components.Sum(component => component.Cost);
    }

    /// <summary>The work of drawing one point and finding its weight, beyond that of a plain sample.</summary>
    public double Cost { get; }

    public int Count => components.Length;

    /// <summary>Fills a block with independent samples. Those of component k end at lane <paramref name="ends"/>[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(PointBlock block, int[] ends, Scratch scratch, RandomStream random)
    {
        // First how many samples each component gets.
        Array.Clear(ends);
        random.FillUniforms(scratch.Work);
        foreach (var uniform in scratch.Work.AsSpan(0, block.Count))
            ends[ColumnMath.CountBelow(cumulative, uniform)]++;

        block.FillNormals(random);
        var first = 0;
        for (var k = 0; k < components.Length; k++)
        {
            var count = ends[k];
            if (count > 0)
                components[k].Transform(block, first, count, scratch.Work, random);
            first += count;
            ends[k] = first;
        }
    }

    /// <summary>φ/q at every lane, in a column of the scratch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Weights(PointBlock block, Scratch scratch)
    {
        var weights = scratch.Weights;
        Array.Clear(weights);
        for (var k = 0; k < components.Length; k++)
        {
            scratch.Logs.AsSpan().Fill(logShares[k]);
            components[k].AddLogRatio(block, scratch.Logs, scratch.Work);
            ColumnMath.AddExp(weights, scratch.Logs);
        }

        for (var lane = 0; lane < weights.Length; lane++)
            weights[lane] = 1 / weights[lane];
        return weights;
    }

    /// <summary>φ/q at some points.</summary>
    public double[] Weights(IEnumerable<double[]> points) => Weights(points.Chunk(BlockSize).Select(PointBlock.Of));

    /// <summary>φ/q at the points of some blocks, in order.</summary>
    public double[] Weights(IEnumerable<PointBlock> blocks) =>
        [.. blocks.SelectMany(block => Weights(block, new Scratch(block.Lanes)).Take(block.Count))];

    /// <summary>One thread's working columns.</summary>
    public sealed class Scratch(int lanes)
    {
        public double[] Weights { get; } = new double[lanes];

        public double[] Logs { get; } = new double[lanes];

        public double[] Work { get; } = new double[lanes];
    }
}
