using MathNet.Numerics.LinearAlgebra;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Matrices;
using static ReliabilityDsl.Tests.Matrices.MatrixCases;

namespace ReliabilityDsl.Tests.Matrices;

internal sealed class EigenProblemTests
{
    // The reference is Math.NET's QR algorithm on M⁻¹·K, before scaling.
    [Test]
    public void AgreesWithTheQrAlgorithmInAnyUnits([Values(0, 20)] int decades)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 60; trial++)
        {
            var size = 1 + (trial % 12);
            var half = Scattered(random, size, 0.5);
            var k = half + half.Transpose();
            var m = Definite(random, size, 0.3);
            var scales = Scales(random, size, decades);
            var (problem, entries) = Of(scales * k * scales, scales * m * scales);
            var expected = m.Solve(k).Evd().EigenValues.Select(value => value.Real).Order();
            Assert.That(Evaluate(problem, entries), Is.EqualTo(expected).Within(1e-10));
        }
    }

    // A fixed chain of n unit springs and masses has λ = 4·sin²((2j − 1)·π/(4n + 2)).
    [Test]
    public void GivesEveryFrequencyOfAChain()
    {
        const int Size = 40;
        var k = Matrix<double>.Build.Dense(Size, Size, (i, j) => i == j ? (i == Size - 1 ? 1 : 2) : Math.Abs(i - j) == 1 ? -1 : 0);
        var (pattern, entries) = Sparse(k);
        var expected = Enumerable.Range(1, Size).Select(j => 4 * Math.Pow(Math.Sin(((2 * j) - 1) * Math.PI / ((4 * Size) + 2)), 2));
        Assert.That(Evaluate(new EigenProblem(pattern, null), entries), Is.EqualTo(expected).Within(1e-10).Percent);
    }

    [Test]
    public void BlocksEqualPointsThoughSomeLanesAreUndefined()
    {
        var random = new Random(2);
        var graph = new GraphBuilder();
        var values = OfInputs(graph);
        var gradient = graph.Gradient(values[1], [graph.Input(0), graph.Input(7)]);
        double[][] points = [.. Enumerable.Range(0, 37).Select(_ => Enumerable.Range(0, 12).Select(i => Entry(i)).ToArray())];
        AssertBlocksEqualPoints([.. values, .. gradient], points);
        Assert.That(points.Count(point => double.IsNaN(new ScalarProgram(values, 12).Evaluate(point))), Is.InRange(1, 30));

        double Entry(int i) => i is 6 or 8 or 11 ? 0.5 + random.NextDouble() : random.NextDouble();
    }

    [Test]
    public void HasExactFirstAndSecondDerivatives()
    {
        var graph = new GraphBuilder();
        var values = OfInputs(graph);
        var root = graph.Add(graph.Multiply(values[0], values[2]), values[1]);
        AssertDerivativesMatchDifferences(root, [3, -1, 2, 0.3, -1, 1, 2, 0.2, 1, 0.1, -0.3, 1.5]);
    }

    // K = a·I + b·(all ones) has the double eigenvalue a whatever b is.
    [Test]
    public void AnEigenvalueThatStaysRepeatedHasItsDerivatives()
    {
        var graph = new GraphBuilder();
        var a = graph.Multiply(graph.Input(0), graph.Input(0));
        var b = graph.Input(1);
        Node[] entries = [.. Enumerable.Range(0, 9).Select(place => place % 4 == 0 ? graph.Add(a, b) : b)];
        var g = new LimitState(graph.CallAll(new EigenProblem(Full(3), null), entries)[0], 2);
        var gradient = new double[2];
        Assert.That(g.Gradient([1.3, 0.7], gradient), Is.EqualTo(1.69).Within(1e-14));
        Assert.That(gradient, Is.EqualTo((double[])[2.6, 0]).Within(1e-14));
        Assert.That(g.Hessian([1.3, 0.7])[0], Is.EqualTo((double[])[2, 0]).Within(1e-13));
    }

    // The lower eigenvalue of [[1, c], [c, 1]] is 1 − |c|.
    [Test]
    public void HasNoCurvatureWhereACouplingPartsEqualEigenvalues()
    {
        var graph = new GraphBuilder();
        var one = graph.Constant(1);
        var g = new LimitState(graph.CallAll(new EigenProblem(Full(2), null), one, graph.Input(0), graph.Input(0), one)[0], 1);
        Assert.That(g.Hessian([0])[0][0], Is.NaN);
        Assert.That(g.Hessian([0.1])[0][0], Is.Zero.Within(1e-12));
    }

    [Test]
    public void EnclosuresHoldTheEigenvaluesOfTheirCorners()
    {
        var random = new Random(3);
        var bounded = 0;
        for (var trial = 0; trial < 120; trial++)
        {
            var size = 1 + (trial % 4);
            var (problem, centre) = Of(Definite(random, size), Definite(random, size));
            if (EnclosesCorners(problem, centre, trial % 3 == 0 ? 0 : 0.5 * random.NextDouble(), () => [.. Sides(), .. Sides()]))
                bounded++;

            double[] Sides()
            {
                var sides = Scattered(random, size);
                return (sides + sides.Transpose()).PointwiseSign().ToRowMajorArray();
            }
        }

        Assert.That(bounded, Is.InRange(80, 119));
    }

    private static SparsePattern Full(int size) => Sparse(Matrix<double>.Build.Dense(size, size, 1)).Pattern;

    private static (EigenProblem Problem, double[] Entries) Of(Matrix<double> k, Matrix<double> m)
    {
        var stiffness = Sparse(k);
        var mass = Sparse(m);
        return (new(stiffness.Pattern, mass.Pattern) { IsSymmetricAsWritten = true }, [.. stiffness.Entries, .. mass.Entries]);
    }

    // Three by three, with the lower triangles of K and M, by rows, as twelve inputs.
    private static Node[] OfInputs(GraphBuilder graph)
    {
        int[] triangle = [0, 1, 3, 1, 2, 4, 3, 4, 5];
        return graph.CallAll(new EigenProblem(Full(3), Full(3)), [.. triangle.Concat(triangle.Select(i => i + 6)).Select(graph.Input)]);
    }
}
