using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Sampling.QuasiRandom;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>Where the pairs of points come from. Any thread may call it.</summary>
internal abstract class PairSource
{
    /// <summary>Draws the pairs from <paramref name="first"/> on, of the replicate with this key, and notes any evaluations.</summary>
    public abstract void Draw(Pairs pairs, ulong key, uint first, int count, IndexSums sums);
}

/// <summary>Both points from one scrambled Sobol′ sequence of twice the dimension.</summary>
internal sealed class EvenPairs : PairSource
{
    // Later coordinates are random: the sequence is no better there, and takes long to set up.
    private const int MostEvenCoordinates = 256;

    private readonly int even;
    private readonly SobolPoints sobol;
    private readonly BlockProgram toNormal;

    public EvenPairs(int dimension)
    {
        even = Math.Min(dimension, MostEvenCoordinates);
        sobol = new SobolPoints(2 * even);
        var graph = new GraphBuilder();
        toNormal = new BlockProgram([graph.Apply(Op.InvPhi, graph.Input(0))], 1);
    }

    public override void Draw(Pairs pairs, ulong key, uint first, int count, IndexSums sums)
    {
        pairs.Original.Count = count;
        using var evaluator = toNormal.Rent();
        for (var coordinate = 0; coordinate < 2 * pairs.Original.Dimension; coordinate++)
        {
            var column = (coordinate % 2 == 0 ? pairs.Original : pairs.Fresh)[coordinate / 2];
            if (coordinate >= 2 * even)
            {
                pairs.Random.FillNormals(column);
                continue;
            }

            sobol.Fill(key, coordinate, first, evaluator.Input(0)[..count]);
            evaluator.Run(count);
            evaluator.Output()[..count].CopyTo(column);
        }
    }
}

/// <summary>The original points are those of an importance sample at which a rare event happens. The fresh ones are plain.</summary>
internal sealed class EventPairs(RarerEvent rare) : PairSource
{
    public override void Draw(Pairs pairs, ulong key, uint first, int count, IndexSums sums)
    {
        var points = pairs.Original;
        points.Count = count;
        var weights = rare.Draw(points, pairs.Random);
        sums.Evaluations += count;
        sums.Work += count * rare.WorkOfSample;

        points.Count = 0;
        for (var lane = 0; lane < count; lane++)
        {
            if (!rare.Happens(points.Values[lane]))
                continue;

            // In units of the probability, so that no square underflows.
            pairs.Weights[points.Count] = weights[lane] / rare.Probability;
            points.Take(points.Count++, points, lane);
        }

        pairs.Fresh.FillNormals(pairs.Random);
    }
}
