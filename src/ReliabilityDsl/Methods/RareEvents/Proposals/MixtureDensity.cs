using System.Runtime.CompilerServices;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>A sampling density q = Σ πₖqₖ. Immutable.</summary>
internal sealed class MixtureDensity
{
    private readonly Component[] components;
    private readonly double[] logShares;
    private readonly double[] cumulative;

    /// <param name="parts">The components, with shares that need not sum to 1.</param>
    public MixtureDensity(IReadOnlyList<(Component Component, double Share)> parts)
    {
        var (total, sum) = (parts.Sum(part => part.Share), 0.0);
        components = [.. parts.Select(part => part.Component)];
        logShares = [.. parts.Select(part => Math.Log(part.Share / total))];
        cumulative = [.. parts.Select(part => (sum += part.Share) / total)];
        Cost = 25 + components.Sum(component => component.Cost);
    }

    /// <summary>The work of drawing one point and finding its weight, beyond that of a plain sample.</summary>
    public double Cost { get; }

    public int Count => components.Length;

    /// <summary>Fills a block with independent samples. Those of component k end at lane <paramref name="ends"/>[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(PointBlock block, int[] ends, Scratch scratch, RandomStream random)
    {
        Array.Clear(ends);
        random.FillUniforms(scratch.Work);
        foreach (var uniform in scratch.Work.AsSpan(0, block.Count))
            ends[ColumnMath.CountBelow(cumulative, uniform)]++;
        block.FillNormals(random);
        for (int k = 0, first = 0; k < components.Length; first = ends[k++] += first)
        {
            if (ends[k] > 0)
                components[k].Transform(block, first, ends[k], scratch.Work, random);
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
    public double[] Weights(IEnumerable<double[]> points) =>
        [.. points.Chunk(128).Select(PointBlock.Of).SelectMany(block => Weights(block, new Scratch(block.Lanes)).Take(block.Count))];

    /// <summary>One thread's working columns.</summary>
    public sealed class Scratch(int lanes)
    {
        public double[] Weights { get; } = new double[lanes];

        public double[] Logs { get; } = new double[lanes];

        public double[] Work { get; } = new double[lanes];
    }
}
