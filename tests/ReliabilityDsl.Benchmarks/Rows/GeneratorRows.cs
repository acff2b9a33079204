using System.Numerics;
using MathNet.Numerics.Distributions;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;
using ReliabilityDsl.Text;
using static ReliabilityDsl.Benchmarks.Output;

namespace ReliabilityDsl.Benchmarks.Rows;

/// <summary>Statistical tests of the random streams that are too long for the test suite.</summary>
internal static class GeneratorRows
{
    private const int Block = 4096;
    private const string Criterion = "within 4 standard errors";

    public static void Tails()
    {
        const long Blocks = 5_000_000;
        double[] probabilities = [1e-4, 1e-5, 1e-6, 1e-7, 1e-8];
        var thresholds = Array.ConvertAll(probabilities, p => -StandardNormal.Quantile(p));
        var (below, above) = (new long[thresholds.Length], new long[thresholds.Length]);
        BlockRunner.ForEach(new RunContext(), Blocks, () => (Stream: new RandomStream(1), Values: new double[Block]), (state, block) =>
        {
            state.Stream.Restart(1, 0, block);
            state.Stream.FillNormals(state.Values);
            CountBeyond(state.Values, thresholds, below, above);
        });
        foreach (var (i, p) in probabilities.Index())
            Counts($"Normals beyond each {Number(p)} quantile, of {Number(Blocks * Block)}", Blocks * Block * p, below[i], above[i]);

        var results = Contestants.Run("tails", null, ("n", 5e9)).Results.Cast<McsResult>();
        Counts("`mcs`, a Weibull's lower and a Gamma's upper 1e-8 tail, 5e9 samples", 50, [.. results.Select(result => result.Failures)]);
    }

    public static void Independence()
    {
        PairsWithin("Neighbouring lanes", 1);
        PairsWithin("The two normals of one radius", Simd.Generator.Lanes);
        PairsWithin("Successive draws of a lane", Simd.Generator.Group);
        PairsAcross("Neighbouring seeds", n => (n, 0, 0));
        PairsAcross("Neighbouring variables", n => (1, n, 0));
        PairsAcross("Neighbouring blocks", n => (1, 0, n));
    }

    private static void Counts(string what, double expected, params long[] counts) => Test(
        what, string.Join(" and ", counts.Select(count => Words.Count(count))), $"{Words.Count((long)Math.Round(expected))} expected",
        Criterion,
        counts.All(count => Math.Abs(count - expected) < 4 * Math.Sqrt(expected)));

    private static void CountBeyond(double[] values, double[] thresholds, long[] below, long[] above)
    {
        var nearest = new Vector<double>(thresholds[0]);
        for (var start = 0; start < values.Length; start += Vector<double>.Count)
        {
            if (Vector.LessThanAll(Vector.Abs(new Vector<double>(values, start)), nearest))
                continue;
            foreach (var z in values.AsSpan(start, Vector<double>.Count))
            {
                for (var i = 0; i < thresholds.Length && Math.Abs(z) > thresholds[i]; i++)
                    Interlocked.Increment(ref (z < 0 ? below : above)[i]);
            }
        }
    }

    private static void PairsWithin(string what, int distance)
    {
        var values = new double[2 * Block];
        Pairs(what, 12_000, Block, (n, first, second) =>
        {
            new RandomStream(2, distance, n).FillNormals(values);
            for (var i = 0; i < first.Length; i++)
            {
                var position = (i / distance * 2 * distance) + (i % distance);
                (first[i], second[i]) = (values[position], values[position + distance]);
            }
        });
    }

    // The first numbers of a stream are those in which a weak seeding would show.
    private static void PairsAcross(string what, Func<long, (long Seed, long Stream, long Block)> address)
    {
        var random = new RandomStream(0);
        Pairs(what, 1_500_000, 32, (n, first, second) =>
        {
            Fill(address(2 * n), first);
            Fill(address((2 * n) + 1), second);
        });

        void Fill((long Seed, long Stream, long Block) at, double[] values)
        {
            random.Restart(at.Seed, at.Stream, at.Block);
            random.FillNormals(values);
        }
    }

    /// <summary>
    /// Pearson's χ² of pairs against two independent normals, on a grid of 24 × 24 cells a quarter wide, the outer ones open.
    /// </summary>
    private static void Pairs(string what, long batches, int length, Action<long, double[], double[]> draw)
    {
        const int Cells = 24;
        var (counts, first, second) = (new long[Cells * Cells], new double[length], new double[length]);
        for (var batch = 0; batch < batches; batch++)
        {
            draw(batch, first, second);
            for (var i = 0; i < length; i++)
                counts[(CellOf(first[i]) * Cells) + CellOf(second[i])]++;
        }

        var statistic = counts.Select((count, cell) => (count, Expected: batches * length * Share(cell / Cells) * Share(cell % Cells)))
            .Sum(cell => Math.Pow(cell.count - cell.Expected, 2) / cell.Expected);
        var p = 1 - ChiSquared.CDF(counts.Length - 1, statistic);
        Test($"{what}, {Number(batches * length)} pairs", $"χ² test, p = {Words.Number(p, 2)}", "", "0.001 < p < 0.999",
            p is > 0.001 and < 0.999);

        static int CellOf(double z) => Math.Clamp((int)Math.Floor(4 * z) + (Cells / 2), 0, Cells - 1);

        static double Share(int cell) => Below(cell + 1) - Below(cell);

        static double Below(int edge) => edge == 0 ? 0 : edge == Cells ? 1 : StandardNormal.Cdf((edge - (Cells / 2)) / 4.0);
    }
}
