using System.Runtime.CompilerServices;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>Draws from a mixture in blocks, and weights the samples that fail by φ/q.</summary>
internal sealed class MixtureSampler(SamplingRun run, MixtureDensity mixture)
{
    // A batch takes a few blocks where that is needed to make it worth handing to a thread.
    private const double WorkPerBatch = 40_000;

    /// <summary>The work of one sample.</summary>
    public double Cost { get; } = run.SampleCost + mixture.Cost;

    /// <summary>Draws up to <paramref name="count"/> samples, handing them over in batches for as long as they are wanted.</summary>
    /// <param name="count">The most samples.</param>
    /// <param name="shape">Sums in the unit that the batches should have.</param>
    /// <param name="keepsAll">Whether a batch holds every sample of the event, or only its heaviest.</param>
    /// <param name="accept">Takes a batch, and says whether to go on.</param>
    public void Run(long count, WeightSums shape, bool keepsAll, Func<Batch, bool> accept)
    {
        var lanes = Math.Min(run.Lanes, run.Profile.MostSamplesPerBlock);
        var size = lanes * (int)Math.Clamp(WorkPerBatch / (lanes * Cost), 1, run.Profile.MostBlocksPerBatch);
        run.RunBlocks((count + size - 1) / size, () => new Workspace(run.Dimension, lanes, mixture.Count), (space, random, index) =>
        {
            var batch = new Batch(shape.Empty(), []);
            for (var left = Math.Min(size, count - (index * size)); left > 0; left -= lanes)
            {
                space.Block.Count = (int)Math.Min(left, lanes);
                Sample(space, random, batch, keepsAll);
            }

            return batch;
        }, accept);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(Workspace space, RandomStream random, Batch batch, bool keepsAll)
    {
        var block = space.Block;
        var sums = batch.Sums;
        mixture.Draw(block, space.Ends, space.Scratch, random);
        block.Evaluate(run.LimitState);
        var weights = mixture.Weights(block, space.Scratch);
        var values = block.Values;
        var heaviest = -1;
        var most = batch.Points.Count > 0 ? batch.Points[0].Point.Weight : 0;
        var component = 0;
        for (var lane = 0; lane < block.Count; lane++)
        {
            sums.Add(values[lane] < 0 ? weights[lane] : 0);
            if (double.IsNaN(values[lane]))
                sums.NoteUndefined(weights[lane], 1, sums.UndefinedAt ?? block.Point(lane));
            if (!SamplingRun.IsEvent(values[lane]))
                continue;
            if (weights[lane] > most)
            {
                heaviest = lane;
                most = weights[lane];
            }

            if (!keepsAll)
                continue;
            while (lane >= space.Ends[component])
                component++;
            batch.Points.Add((component, new WeightedPoint(block.Point(lane), weights[lane])));
        }

        if (keepsAll || heaviest < 0)
            return;
        batch.Points.Clear();
        batch.Points.Add((0, new WeightedPoint(block.Point(heaviest), most)));
    }

    /// <summary>The sums over some samples, and samples of the event with the component that drew each.</summary>
    public sealed record Batch(WeightSums Sums, List<(int Component, WeightedPoint Point)> Points);

    private sealed class Workspace(int dimension, int lanes, int components)
    {
        public PointBlock Block { get; } = new(dimension, lanes);

        public MixtureDensity.Scratch Scratch { get; } = new(lanes);

        public int[] Ends { get; } = new int[components];
    }
}
