using MathNet.Numerics.LinearAlgebra;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Matrices;
using static ReliabilityDsl.Tests.Matrices.MatrixCases;

namespace ReliabilityDsl.Tests.Matrices;

internal sealed class LinearSolveTests
{
    // The reference is Math.NET's LU of the matrix before it is scaled.
    [Test]
    public void AgreesWithDenseEliminationInAnyUnits([Values(0, 30)] int decades)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var size = 1 + (trial % 17);
            var k = trial % 2 == 0 ? Definite(random, size, 0.2) : Scattered(random, size, 0.6);
            if (!(k.ConditionNumber() < 1e5))
                continue;
            var f = Scattered(random, size).Column(0);
            var rows = Scales(random, size, decades);
            var columns = trial % 4 == 0 ? rows : Scales(random, size, decades);
            var expected = k.Solve(f);
            var x = columns * Solve(rows * k * columns, rows * f);
            Assert.That(x.ToArray(), Is.EqualTo(expected.ToArray()).Within(1e-10 * expected.InfinityNorm()), $"trial {trial}");
        }
    }

    [Test]
    public void AMatrixOfLowerRankIsUndefinedInAnyUnits([Values(0, 30)] int decades)
    {
        var random = new Random(2);
        for (var trial = 0; trial < 300; trial++)
        {
            var size = 2 + (trial % 15);
            var left = Scattered(random, size).RemoveColumn(0);
            var right = trial % 2 == 0 ? left.Transpose() : Scattered(random, size).RemoveRow(0);
            var rows = Scales(random, size, decades);
            var k = rows * left * right * (trial % 4 == 0 ? rows : Scales(random, size, decades));

            // Even a load that the matrix could carry leaves the solution open.
            Assert.That(Solve(k, k.Column(0)).ToArray(), Is.All.NaN, $"trial {trial}");
        }
    }

    // A chain of unit springs, fixed at one end, stretches by 1 in each under a unit load at the other.
    [Test]
    public void ALongChainIsRegularThoughItsHalvesHaveOtherUnits([Values(1e-30, 1e30)] double factor, [Values] bool scalesRows)
    {
        const int Size = 300;
        var k = Matrix<double>.Build.Dense(Size, Size, (i, j) => i == j ? (i == Size - 1 ? 1 : 2) : Math.Abs(i - j) == 1 ? -1 : 0);
        var f = Vector<double>.Build.Dense(Size, i => i == Size - 1 ? 1 : 0);
        k.MapIndexedInplace((i, j, entry) => (scalesRows ? i : j) < Size / 2 ? entry * factor : entry);
        Assert.That(Solve(k, f)[Size - 1], Is.EqualTo(Size).Within(1e-7));
    }

    // Cubic elements are exact at the nodes: the tip moves by P·L³/(3·EI).
    [Test]
    public void TellsALongCantileverFromABeamOnOnePin([Values(10, 250)] int elements)
    {
        var random = new Random(3);
        var whole = Matrix<double>.Build.Dense((2 * elements) + 2, (2 * elements) + 2);
        var length = 0.0;
        for (var element = 0; element < elements; element++)
        {
            var h = 0.02 * (1 + random.NextDouble());
            length += h;
            double[][] own =
            [
                [12, 6 * h, -12, 6 * h],
                [6 * h, 4 * h * h, -6 * h, 2 * h * h],
                [-12, -6 * h, 12, -6 * h],
                [6 * h, 2 * h * h, -6 * h, 4 * h * h],
            ];
            for (var place = 0; place < 16; place++)
                whole[(2 * element) + (place / 4), (2 * element) + (place % 4)] += 1e7 * own[place / 4][place % 4] / (h * h * h);
        }

        Assert.That(Tip(held: 2), Is.EqualTo(Math.Pow(length, 3) / 3e7).Within(1e-3).Percent);
        Assert.That(Tip(held: 1), Is.NaN);

        double Tip(int held)
        {
            var size = whole.RowCount - held;
            return Solve(whole.SubMatrix(held, size, held, size), Vector<double>.Build.Dense(size, i => i == size - 2 ? 1 : 0))[size - 2];
        }
    }

    [Test]
    public void FactorsStaySparseHoweverTheUnknownsAreNumbered()
    {
        // Eliminating the hub of a star first would fill the whole matrix.
        var star = Matrix<double>.Build.Dense(100, 100, (i, j) => i == j || i == 0 || j == 0 ? 1 : 0);
        var (pattern, _) = Sparse(star);
        Assert.That(pattern.Elimination.Columns, Has.Length.EqualTo(pattern.Count));
    }

    [Test]
    public void BlocksEqualPointsWhereSomeLanesPivotAndSomeAreSingular()
    {
        var random = new Random(4);
        var graph = new GraphBuilder();
        var x = OfInputs(graph, 4);
        double[][] points = [.. Enumerable.Range(0, 45).Select(Point)];
        AssertBlocksEqualPoints([x[3], graph.Multiply(x[0], x[3]), x[3]], points);
        Assert.That(points.Select(point => new ScalarProgram(x, 20).Evaluate(point)).Count(double.IsNaN), Is.EqualTo(15));

        double[] Point(int lane)
        {
            var k = lane % 3 == 0 ? Definite(random, 4) : Scattered(random, 4);
            if (lane % 3 == 1)
                k[0, 0] = 0;
            if (lane % 3 == 2)
                k.SetRow(0, 0.3 * k.Row(1));
            return [.. k.ToRowMajorArray(), 1, 2, 3, 4];
        }
    }

    [Test]
    public void HasExactFirstAndSecondDerivatives()
    {
        var graph = new GraphBuilder();
        var x = OfInputs(graph, 3);
        var root = graph.Add(graph.Multiply(x[0], x[2]), graph.Apply(Op.Sin, x[2]));
        AssertDerivativesMatchDifferences(root, [2, 1, 0, -1, 3, 0.5, 0.2, 1, 2, 1, -2, 3]);
        AssertDerivativesMatchDifferences(root, [0, 1, 2, 1, 0, 0.5, 3, 1, 0, 1, -2, 3]);
    }

    [Test]
    public void ASingularMatrixInABranchNotTakenLeavesTheDerivativesAlone()
    {
        var graph = new GraphBuilder();
        var a = graph.Input(0);
        var x = graph.CallAll(new LinearSolve(new(2, [0, 0, 1, 1], [0, 1, 0, 1])), a, a, a, a, a, graph.Constant(1));
        var g = new LimitState(graph.Select(a, x[0], graph.Multiply(a, a)), 1);
        var gradient = new double[1];
        Assert.That((g.Gradient([3], gradient), gradient[0], g.Hessian([3])[0][0]), Is.EqualTo((9.0, 6.0, 2.0)));
        Assert.That(g.FindUndefined([-3])?.ToString(), Does.Contain("linsolve of a matrix that is singular"));
    }

    [Test]
    public void FoldsOnceItsOperandsAreConstants()
    {
        var graph = new GraphBuilder();
        double[] values = [2, 0, 0, 4, 6, 2];
        var x = graph.Substitute(OfInputs(graph, 2), node => node.Op == Op.Input ? graph.Constant(values[node.Index]) : null);
        Assert.That(x[0].Is(3) && x[1].Is(0.5));
    }

    [Test]
    public void EnclosuresHoldTheSolutionsOfTheirCorners()
    {
        var random = new Random(5);
        var bounded = 0;
        for (var trial = 0; trial < 200; trial++)
        {
            var size = 1 + (trial % 5);
            var scales = Scales(random, size, 6);
            var (pattern, entries) = Sparse(scales * (trial % 2 == 0 ? Definite(random, size) : Scattered(random, size)) * scales);
            double[] centre = [.. entries, .. scales * Scattered(random, size).Column(0)];
            var share = trial % 3 == 0 ? 0 : 0.3 * random.NextDouble();
            if (EnclosesCorners(new LinearSolve(pattern), centre, share, () => [.. centre.Select(_ => (2.0 * random.Next(2)) - 1)]))
                bounded++;
        }

        Assert.That(bounded, Is.InRange(120, 199));
    }

    private static Node[] OfInputs(GraphBuilder graph, int size)
    {
        var places = Enumerable.Range(0, size * size).ToList();
        var pattern = new SparsePattern(size, [.. places.Select(place => place / size)], [.. places.Select(place => place % size)]);
        return graph.CallAll(new LinearSolve(pattern), [.. Enumerable.Range(0, size * (size + 1)).Select(graph.Input)]);
    }

    private static Vector<double> Solve(Matrix<double> k, Vector<double> f)
    {
        var (pattern, entries) = Sparse(k);
        return Vector<double>.Build.Dense(Evaluate(new LinearSolve(pattern), [.. entries, .. f]));
    }
}
