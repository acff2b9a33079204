using CsCheck;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Tests.Graph;

internal sealed class DerivativeTests
{
    private const int Dimension = 3;
    private const string Seed = "0000000000a1";

    // Every smooth operation, with its operands moved into its domain.
    private static readonly Func<GraphBuilder, Node, Node, Node>[] Steps =
    [
        (g, a, b) => g.Add(a, b),
        (g, a, b) => g.Subtract(a, b),
        (g, a, b) => g.Multiply(a, b),
        (g, a, b) => g.Divide(a, Positive(g, b)),
        (g, a, b) => g.Apply(Op.Power, Positive(g, a), Small(g, b)),
        (g, a, _) => g.Apply(Op.Power, Positive(g, a), g.Constant(-3)),
        (g, a, b) => g.Apply(Op.Atan2, a, Positive(g, b)),
        (g, a, b) => g.Dot([1, -2, 0.5, 0.3, -1], [a, b, g.Input(0), g.Input(1), g.Input(2)]),
        (g, a, b) => g.Select(Positive(g, a), g.Apply(Op.Sqrt, g.Negate(Positive(g, b))), b),
        (g, a, b) => g.Apply(Op.Max, Small(g, a), Positive(g, b)),
        (g, a, b) => g.Apply(Op.Any, Small(g, a), Positive(g, b)),
        (g, a, _) => g.Apply(Op.Abs, g.Negate(Positive(g, a))),
        (g, a, _) => g.Apply(Op.InvPhi, g.Multiply(0.25, Positive(g, a))),
        .. new[] { Op.Sqrt, Op.Log, Op.Gamma }.Select(op =>
            (Func<GraphBuilder, Node, Node, Node>)((g, a, _) => g.Apply(op, Positive(g, a)))),
        .. new[] { Op.Exp, Op.Cos, Op.Tan, Op.Asin, Op.Acos, Op.Atan, Op.Sinh, Op.Cosh, Op.Tanh, Op.Erf, Op.Phi, Op.Negate }
            .Select(op => (Func<GraphBuilder, Node, Node, Node>)((g, a, _) => g.Apply(op, Small(g, a)))),
    ];

    private static readonly Gen<(Node Root, double[] Point)> Cases = Gen.Select(
        Gen.Select(Gen.Int[0, Steps.Length - 1], Gen.Int[0, 2], Gen.Int[0, 99]).Array[1, 8], Gen.Double[-1, 1].Array[Dimension],
        (steps, point) => (Build(steps), point));

    [Test]
    public void GradientEqualsFiniteDifferences() => Seeded.Check(Cases, Seed, 300, sample =>
    {
        var limitState = new LimitState(sample.Root, Dimension);
        var gradient = new double[Dimension];
        limitState.Gradient(sample.Point, gradient);
        Assert.That(gradient, Is.EqualTo(Differences(u => limitState.Value(u), sample.Point)).Within(1e-6));
    });

    [Test]
    public void HessianEqualsFiniteDifferencesOfTheGradient() => Seeded.Check(Cases, Seed, 300, sample =>
    {
        var limitState = new LimitState(sample.Root, Dimension);
        var (hessian, gradient) = (limitState.Hessian(sample.Point), new double[Dimension]);
        for (var row = 0; row < Dimension; row++)
            Assert.That(hessian[row], Is.EqualTo(Differences(u => limitState.Gradient(u, gradient) * 0 + gradient[row], sample.Point))
                .Within(1e-5));
    });

    [Test]
    public void CompiledDelegatesGiveTheInterpretersBits() => Seeded.Check(Cases, Seed, 40, sample =>
    {
        var tape = new Tape([sample.Root], Dimension);
        double[] registers = [.. tape.Constants, .. sample.Point, .. new double[tape.Steps.Length]];
        tape.Interpret(registers);
        Assert.That(new ScalarProgram([sample.Root], Dimension).Compiled().Evaluate(sample.Point), Is.EqualTo(registers[tape.Outputs[0]]));
    });

    [TestCase(1e-17, 0, 1)]
    [TestCase(1e6 + 0.3, 1e6, 1)]
    [TestCase(3e-19, 0, 1e-19)]
    [TestCase(0, 0, 1e9)]
    public void DifferenceQuotientFindsTheArgumentsScale(double x, double centre, double scale) => Assert.That(
        new DifferenceQuotient(new Sigmoid(centre, scale), 0).Evaluate([x]),
        Is.EqualTo(1 / scale / Math.Pow(Math.Cosh((x - centre) / scale), 2)).Within(1e-5).Percent);

    private static Node Small(GraphBuilder g, Node x) => g.Multiply(0.8, g.Apply(Op.Sin, x));

    private static Node Positive(GraphBuilder g, Node x) => g.Add(g.Apply(Op.Sin, x), 2);

    private static Node Build((int Step, int First, int Second)[] steps)
    {
        var graph = new GraphBuilder();
        var nodes = Enumerable.Range(0, Dimension).Select(graph.Input).ToList();
        foreach (var (step, first, second) in steps)
            nodes.Add(Steps[step](graph, nodes[^(first + 1)], nodes[second % nodes.Count]));
        return nodes[^1];
    }

    private static double[] Differences(Func<double[], double> f, double[] point) =>
        [.. point.Select((_, i) => (f(Moved(point, i, 1e-6)) - f(Moved(point, i, -1e-6))) / 2e-6)];

    private static double[] Moved(double[] point, int axis, double step) => [.. point.Select((u, i) => i == axis ? u + step : u)];

    private sealed class Sigmoid(double centre, double scale) : GraphFunction
    {
        public override string Name => "sigmoid";

        public override double Evaluate(ReadOnlySpan<double> arguments) => 2 + Math.Tanh((arguments[0] - centre) / scale);
    }
}
