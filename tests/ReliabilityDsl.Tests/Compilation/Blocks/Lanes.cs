using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Tests.Compilation.Blocks;

/// <summary>Runs graphs over columns of any length.</summary>
internal static class Lanes
{
    public static double[] Evaluate(BlockProgram program, int output, params double[][] inputs)
    {
        using var evaluator = program.Rent();
        var results = new double[inputs[0].Length];
        for (var start = 0; start < results.Length; start += program.Capacity)
        {
            var count = Math.Min(program.Capacity, results.Length - start);
            for (var i = 0; i < inputs.Length; i++)
                inputs[i].AsSpan(start, count).CopyTo(evaluator.Input(i));
            evaluator.Run(count);
            evaluator.Output(output)[..count].CopyTo(results.AsSpan(start));
        }

        return results;
    }

    /// <summary>The values of a graph, which must be the same to the bit on every path.</summary>
    public static double[] OnEveryPath(Node root, params double[][] inputs)
    {
        var results = VectorPath.Supported.Select(
            path => Evaluate(new BlockProgram([root], inputs.Length, path: path), 0, inputs)).ToList();
        foreach (var other in results.Skip(1))
            AssertSameBits(other, results[0]);
        return results[0];
    }

    public static void AssertSameBits(double[] actual, double[] expected, string what = "")
    {
        Assert.That(actual, Has.Length.EqualTo(expected.Length));
        var lane = Enumerable.Range(0, actual.Length).FirstOrDefault(i => Bits(actual[i]) != Bits(expected[i]));
        Assert.That(Bits(actual[lane]), Is.EqualTo(Bits(expected[lane])), $"{what} lane {lane}: {actual[lane]:R} for {expected[lane]:R}");
    }

    public static double[] Between(double low, double high, int count, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => low + ((high - low) * random.NextDouble()))];
    }

    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(double.IsNaN(value) ? double.NaN : value);
}
