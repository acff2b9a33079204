using MathNet.Numerics.LinearAlgebra;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Matrices;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Tests.Matrices;

/// <summary>Seeded matrices, and the checks that linear systems and eigenvalues share.</summary>
internal static class MatrixCases
{
    public static (SparsePattern Pattern, double[] Entries) Sparse(Matrix<double> matrix)
    {
        var entries = matrix.EnumerateIndexed().Where(entry => entry.Item3 != 0).ToList();
        var pattern =
            new SparsePattern(matrix.RowCount, [.. entries.Select(entry => entry.Item1)], [.. entries.Select(entry => entry.Item2)]);
        return (pattern, [.. entries.Select(entry => entry.Item3)]);
    }

    public static double[] Evaluate(MultiFunction function, double[] arguments)
    {
        var results = new double[function.ResultCount];
        function.Evaluate(arguments, results);
        return results;
    }

    /// <summary>Entries between −1 and 1, of which some are 0.</summary>
    public static Matrix<double> Scattered(Random random, int size, double share = 1) =>
        Matrix<double>.Build.Dense(size, size, (_, _) => random.NextDouble() < share ? (2 * random.NextDouble()) - 1 : 0);

    public static Matrix<double> Definite(Random random, int size, double share = 1)
    {
        var root = Scattered(random, size, share);
        return root.TransposeThisAndMultiply(root) + (0.5 * Matrix<double>.Build.DenseIdentity(size));
    }

    /// <summary>A diagonal of factors between 10 to the power of ±decades.</summary>
    public static Matrix<double> Scales(Random random, int size, double decades) =>
        Matrix<double>.Build.DenseDiagonal(size, size, _ => Math.Pow(10, decades * ((2 * random.NextDouble()) - 1)));

    public static void AssertBlocksEqualPoints(Node[] outputs, double[][] points)
    {
        var scalar = new ScalarProgram(outputs, points[0].Length);
        var expected = Array.ConvertAll(points, point => scalar.EvaluateAll(point));
        Assert.That(scalar.Compiled().EvaluateAll(points[0]), Is.EqualTo(expected[0]));
        foreach (var path in VectorPath.Supported)
        {
            using var evaluator = new BlockProgram(outputs, points[0].Length, path: path).Rent();
            for (var input = 0; input < points[0].Length; input++)
                Array.ConvertAll(points, point => point[input]).CopyTo(evaluator.Input(input));
            evaluator.Run(points.Length);
            for (var i = 0; i < outputs.Length; i++)
                Assert.That(evaluator.Output(i)[..points.Length].ToArray(), Is.EqualTo(expected.Select(row => row[i])), $"{path}, {i}");
        }
    }

    /// <summary>Compares the gradient with central differences of the value, and the Hessian with those of the gradient.</summary>
    public static void AssertDerivativesMatchDifferences(Node root, double[] point)
    {
        const double Step = 1e-5;
        var g = new LimitState(root, point.Length);
        var gradient = new double[point.Length];
        g.Gradient(point, gradient);
        Assert.That(gradient, Has.None.NaN);
        var hessian = g.Hessian(point);
        for (var i = 0; i < point.Length; i++)
        {
            var above = new double[point.Length];
            var below = new double[point.Length];
            var rise = g.Gradient(Moved(i, Step), above) - g.Gradient(Moved(i, -Step), below);
            Assert.That(gradient[i], Is.EqualTo(rise / (2 * Step)).Within(1e-6 * (1 + Vectors.Norm(gradient))));
            var curvatures = above.Zip(below, (a, b) => (a - b) / (2 * Step));
            Assert.That(hessian[i], Is.EqualTo(curvatures).Within(1e-6 * (1 + Vectors.Norm(hessian[i]))));
        }

        double[] Moved(int i, double step) => [.. point.Select((x, k) => k == i ? x + step : x)];
    }

    /// <summary>Checks the results at corners of a box of arguments against their enclosures. Returns whether those were bounded.</summary>
    public static bool EnclosesCorners(MultiFunction function, double[] centre, double share, Func<double[]> corner)
    {
        var ranges = new Enclosure[function.ResultCount];
        function.Enclose([.. centre.Select(x => Enclosure.Between(x * (1 - share), x * (1 + share)))], ranges);
        for (var trial = 0; trial < 20; trial++)
        {
            var values = Evaluate(function, [.. centre.Zip(corner(), (x, side) => x * (1 + (share * side)))]);
            foreach (var (value, range) in values.Zip(ranges))
                Assert.That(double.IsNaN(value) ? range.MayBeUndefined : range.Contains(value), $"{value} in {range.Low} to {range.High}");
        }

        return ranges[0].IsBounded;
    }
}
