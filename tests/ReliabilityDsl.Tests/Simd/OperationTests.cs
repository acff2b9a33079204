using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;
using ReliabilityDsl.Tests.Compilation.Blocks;
using Lanes4 = ReliabilityDsl.Simd.Lanes<System.Runtime.Intrinsics.Vector128<double>, ReliabilityDsl.Simd.PortableSet>;

namespace ReliabilityDsl.Tests.Simd;

/// <summary>Each vector operation against <see cref="Operations"/>, that is, against the C library and Math.NET.</summary>
internal sealed class OperationTests
{
    private static readonly double[] Special =
    [
        double.NaN, double.NegativeInfinity, double.PositiveInfinity, 0.0, -0.0, 1, -1, 2, -2, 0.5, -2.5, 5e-324, -5e-324, 1e-310, 1e-300,
        -1e-300, double.MaxValue, double.MinValue, 709.5, 710, -708.5, -746, 1e6, 1e22, 8, -8, -40,
    ];

    private static IEnumerable<Op> EveryOperation => Enum.GetValues<Op>().Where(op => op is > Op.Symbol and < Op.Dot);

    [TestCaseSource(nameof(EveryOperation))]
    public void SpecialValuesMeanWhatTheyDoInScalarCode(Op op)
    {
        var triples = (from a in Special from b in Special from c in new[] { 3.0, double.NaN } select new[] { a, b, c }).ToList();
        double[][] inputs = [.. Enumerable.Range(0, 3).Select(i => triples.Select(triple => triple[i]).ToArray())];
        double[] expected =
            [.. triples.Select(x => op == Op.Select ? Operations.Select(x[0], x[1], x[2]) : Operations.Apply(op, x[0], x[1]))];

        var actual = Lanes.OnEveryPath(Graph(op), inputs);

        if (VectorPath.Fuses(op))
            AssertFusedKernelAgrees(Graph(op), inputs, expected);
        else
            expected = [.. expected.Zip(actual, (exact, vector) => IsRounded(vector, exact) ? vector : exact)];
        Lanes.AssertSameBits(actual, expected);

        // Zeros keep their sign, but for Φ⁻¹(½), which has none.
        bool IsRounded(double vector, double exact) => (exact != 0 || op == Op.InvPhi) && RelativeError(vector, exact) < 1e-13;
    }

    [TestCase(Op.Exp, -750, 720, 4e-16)]
    [TestCase(Op.Exp, -1, 1, 4e-16)]
    [TestCase(Op.Log, 0, 3, 5e-16)]
    [TestCase(Op.Log, 0.999999, 1.000001, 4e-16)]
    [TestCase(Op.Log, 0, 1e300, 4e-16)]
    [TestCase(Op.Sin, -7, 7, 6e-16)]
    [TestCase(Op.Sin, -2e6, 2e6, 6e-16)]
    [TestCase(Op.Cos, -7, 7, 6e-16)]
    [TestCase(Op.Cos, -2e6, 2e6, 6e-16)]
    [TestCase(Op.Tan, -100, 100, 1e-15)]
    [TestCase(Op.Asin, -1, 1, 1e-15)]
    [TestCase(Op.Asin, 0.999999, 1, 1e-15)]
    [TestCase(Op.Acos, -1, 1, 1e-15)]
    [TestCase(Op.Acos, 0.999999, 1, 1e-15)]
    [TestCase(Op.Atan, -4, 4, 1e-15)]
    [TestCase(Op.Sinh, -2, 2, 1e-15)]
    [TestCase(Op.Sinh, -720, 720, 1e-15)]
    [TestCase(Op.Cosh, -2, 2, 1e-15)]
    [TestCase(Op.Cosh, -720, 720, 1e-15)]
    [TestCase(Op.Tanh, -1, 1, 1e-15)]
    [TestCase(Op.Tanh, -25, 25, 1e-15)]
    [TestCase(Op.Erf, -7, 7, 1e-15)]
    [TestCase(Op.Phi, -12, 12, 1e-13)]
    [TestCase(Op.InvPhi, 0, 1, 1e-13)]
    [TestCase(Op.InvPhi, 0, 1e-6, 1e-13)]
    [TestCase(Op.InvPhi, 0, 1e-27, 1e-13)]
    [TestCase(Op.InvPhi, 0.9999999999, 1, 1e-13)]
    public void FunctionsKeepTheirRelativeAccuracy(Op op, double low, double high, double tolerance)
    {
        var x = Lanes.Between(low, high, 20_000);
        var errors = Lanes.OnEveryPath(Graph(op), x).Select((value, i) => RelativeError(value, Operations.Apply(op, x[i], 0)));
        Assert.That(errors.Max(), Is.LessThan(tolerance));
    }

    [Test]
    public void FunctionsAreAccurateAtEveryMagnitude(
        [Values(Op.Asin, Op.Acos, Op.Atan, Op.Atan2, Op.Sinh, Op.Cosh, Op.Tanh, Op.Erf)] Op op, [Values(2, 300)] int decades)
    {
        double[] Spread(int seed, int signPeriod) =>
            [.. Lanes.Between(-decades, decades, 4000, seed).Select((power, i) => Math.Pow(10, power) * (i % signPeriod == 0 ? -1 : 1))];
        var (a, b) = (Spread(1, 2), Spread(2, 3));
        var pairs = Lanes.OnEveryPath(Graph(op), a, b).Select((value, i) => (Vector: value, Exact: Operations.Apply(op, a[i], b[i])));
        var errors = pairs.Select(pair => pair.Vector.Equals(pair.Exact) ? 0 : RelativeError(pair.Vector, pair.Exact));
        Assert.That(errors.Max(), Is.LessThan(1e-15));
    }

    // A script that writes 1 − erf(x) for a tail relies on the last bit.
    [TestCase(Op.Erf, 2, 7)]
    [TestCase(Op.Tanh, 4, 21)]
    public void SaturatingFunctionsAreRightToTheLastBitAndStayWithinOne(Op op, double low, double high)
    {
        var x = Lanes.Between(low, high, 4000);
        var values = Lanes.OnEveryPath(Graph(op), x);
        Assert.That(values, Is.EqualTo(x.Select(one => Operations.Apply(op, one, 0))).Within(1.2e-16).And.All.AtMost(1));
    }

    [Test]
    public void ErfNeedsNoScalarHelp() =>
        Assert.That(Lanes.Between(-9, 9, 2000).Where(x => Lanes4.UndefinedLanes(ErrorFunction<Lanes4>.Erf(x)) != 0), Is.Empty);

    [TestCase(100, 4, 8e-16)]
    [TestCase(1e-100, 3, 8e-16)]
    [TestCase(3, 300, 2e-14)]
    public void PowersKeepTheirRelativeAccuracy(double largestBase, double largestExponent, double tolerance)
    {
        var (x, y) = (Lanes.Between(0, largestBase, 20_000), Lanes.Between(-largestExponent, largestExponent, 20_000, seed: 2));
        var errors = Lanes.OnEveryPath(Graph(Op.Power), x, y).Select((value, i) => RelativeError(value, Math.Pow(x[i], y[i])));
        Assert.That(errors.Max(), Is.LessThan(tolerance));
    }

    [Test]
    public void NormalFunctionsNeedNoScalarHelpInTheirRange()
    {
        var uncovered = Lanes.Between(-7.99, 7.99, 2000).Where(z =>
            Lanes4.UndefinedLanes(NormalFunctions<Lanes4>.Phi(z) + NormalFunctions<Lanes4>.InvPhi(Operations.Apply(Op.Phi, z, 0))) != 0);
        Assert.That(uncovered, Is.Empty);
    }

    [Test]
    public void PowersOfWholeNumbersAreExactSoThatTiesHold()
    {
        var graph = new GraphBuilder();
        var power = graph.Apply(Op.Power, graph.Constant(10), graph.Apply(Op.Floor, graph.Input(0)));
        Assert.That(Lanes.OnEveryPath(power, [0.5, 1.5, 2.5, 3.5, 7.5, 15.5]), Is.EqualTo(new[] { 1, 10, 100, 1e3, 1e7, 1e15 }));
    }

    private static void AssertFusedKernelAgrees(Node node, double[][] inputs, double[] expected)
    {
        foreach (var path in VectorPath.Supported)
        {
            var program = new BlockProgram([node, new GraphBuilder().Negate(node[0])], 3, path: path).Compiled();
            Lanes.AssertSameBits(Lanes.Evaluate(program, 0, inputs), expected, $"fused, {path},");
        }
    }

    private static double RelativeError(double value, double exact) =>
        value == exact ? 0 : double.IsNaN(value) ? 1 : Math.Abs((value / exact) - 1);

    private static Node Graph(Op op)
    {
        var graph = new GraphBuilder();
        return op == Op.Select ? graph.Select(graph.Input(0), graph.Input(1), graph.Input(2))
            : op < Op.Add ? graph.Apply(op, graph.Input(0)) : graph.Apply(op, graph.Input(0), graph.Input(1));
    }
}
