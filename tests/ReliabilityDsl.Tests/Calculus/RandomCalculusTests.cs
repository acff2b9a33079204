using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Tests.Calculus;

/// <summary>Each operation of random variables is held against a twin: the same quantity in closed form.</summary>
internal sealed class RandomCalculusTests
{
    private const string Variables = "let A ~ Normal(1, 0.1)\nlet B ~ Normal(2, 0.2)\n";

    private static readonly string[][] Twins =
    [
        ["interpolate([0; 1; 2; 4], [0; 3; 1; 5], A * B)", "if A * B < 2 then 5 - 2 * A * B else 2 * A * B - 3"],
        ["interpolate([0; A; 5], [0; B; 0], 2)", "3 * B / (5 - A)"],
        ["root((fun x -> A * x^3 - B), 0, 9)", "(B / A)^(1 / 3)"],
        ["root((fun b -> integrate((fun x -> exp(A * x)), 0, b) - B), 0, 9)", "ln(1 + A * B) / A"],
        ["integrate((fun x -> x^(-1.5) / B), A, 25)", "2 * (A^(-0.5) - 0.2) / B"],
        ["integrate((fun x -> exp(A * x)), B, A)", "(exp(A * A) - exp(A * B)) / A"],
        ["integrate((fun x -> exp(-A * x)), A * B, infinity)", "exp(-A * A * B) / A"],
        ["integrate((fun x -> x^(A - 1.3)), 0, B)", "B^(A - 0.3) / (A - 0.3)"],
        ["integrate((fun x -> A / sqrt(B - x)), 0, B)", "2 * A * sqrt B"],
        ["integrate((fun x -> A / sqrt(B^2 - x^2)), 0, B) + B", "A * pi / 2 + B"],
        ["integrate((fun x -> if x < A then B * x else 0), 0, 3)", "B * A^2 / 2"],
        ["integrate((fun x -> if x^2 < B then A else 0), 0, 2 * B)", "A * sqrt B"],
        ["integrate((fun x -> abs(x - A)), 0, B + 1)", "(A^2 + (B + 1 - A)^2) / 2"],
        ["integrate((fun x -> max(0, B - A * x)), 0, 9)", "B^2 / (2 * A)"],
        ["integrate((fun x -> exp(-((x - B) / (0.01 * A))^2)), 0, 9) + B", "0.01 * A * sqrt pi + B"],
        ["integrate((fun x -> interpolate([0; 1; 2], [0; 1; 0], x / A, outside = \"hold\")), 0, 9) * B", "A * B"],
        ["integrate((fun x -> integrate((fun y -> A * y), 0, x)), 0, B)", "A * B^3 / 6"],
        ["ode((fun t y -> -A * y * t), B, 0, 2)", "B * exp(-2 * A)"],
        ["ode((fun t y -> y * t), 1, A, B)", "exp((B^2 - A^2) / 2)"],
        ["ode((fun t y -> [y[2]; -A^2 * y[1]]), [0; B], 0, 2)[1]", "B * sin(2 * A) / A"],
        ["root((fun k -> ode((fun t y -> k * y), A, 0, 1) - B), -3, 3)", "ln(B / A)"],
    ];

    // Their derivatives are differences of the whole.
    private static readonly string[][] RoughTwins =
    [
        ["ode((fun t y -> if t < A then B else 0), 0, 0, 3)", "A * B"],
        ["ode((fun t y -> if y < A then B else 1), 0, 0, 3)", "A + 3 - A / B"],
        ["integrate((fun x -> sf(Exponential(mean = A), x)), 0, B)", "A * (1 - exp(-B / A))"],
    ];

    private static readonly double[][] Points = [[0.3, -0.7], [-1.9, 2.2]];

    [TestCaseSource(nameof(Twins))]
    public void HasExactDerivatives(string operation, string twin) => AssertDerivatives(operation, twin, first: 1e-8, second: 1e-7);

    [TestCaseSource(nameof(RoughTwins))]
    public void HasDerivativesPastJumps(string operation, string twin) => AssertDerivatives(operation, twin, first: 1e-6, second: 1e-3);

    [TestCaseSource(nameof(Twins))]
    public void GivesEachLaneItsOwnValue(string operation, string twin)
    {
        const int Count = 45;
        var random = new Random(1);
        var points = Enumerable.Range(0, Count).Select(_ => new[] { Draw(random, -3, 3), Draw(random, -3, 3) }).ToArray();
        var g = Of(operation);
        var exact = Of(twin);
        var together = InBlock(g, points);
        Assert.That(together, Is.EqualTo(points.Select(u => exact.Value(u))).Within(2e-9));
        Assert.That(together[^3..], Is.EqualTo(points[^3..].Select(point => InBlock(g, [point])[0])));
    }

    [TestCaseSource(nameof(Twins))]
    public void EnclosesItsSampledValues(string operation, string twin)
    {
        var random = new Random(2);
        var g = Of(operation);
        foreach (var width in (double[])[4, 1, 0.1, 1e-6])
        {
            double[] lows = [Draw(random, -3, 3 - width), Draw(random, -3, 3 - width)];
            var box = Array.ConvertAll(lows, low => new Enclosure(low, low + width));
            var range = Enclose(g, box);
            for (var i = 0; i < 12; i++)
            {
                double[] u = i < 4
                    ? [i % 2 == 0 ? box[0].Low : box[0].High, i < 2 ? box[1].Low : box[1].High]
                    : [.. box.Select(side => Draw(random, side.Low, side.High))];
                Assert.That(g.Value(u), Is.InRange(range.Low, range.High), twin);
            }
        }
    }

    // The least and the most are the closed forms at the corners of the box.
    [TestCase("interpolate([0; 1; 2; 4], [0; 3; 1; 5], A) + 0 * B", 1e-9, 2.7, 3)]
    [TestCase("root((fun x -> A * x^3 - B), 0, 9)", 1e-3, 1.1784, 1.3471)]
    [TestCase("integrate((fun x -> B * x), 0, A)", 0.1, 0.729, 1.331)]
    public void EnclosesTightly(string operation, double slack, double least, double most)
    {
        var range = Enclose(Of(operation), [new(-1, 1), new(-1, 1)]);
        Assert.That(range.MayBeUndefined, Is.False);
        Assert.That(new[] { range.Low, range.High }, Is.EqualTo(new[] { least, most }).Within(slack));
    }

    [TestCase("root((fun x -> x - A), 0, 1.2)", "same sign")]
    [TestCase("integrate((fun x -> x^(0.2 - A)), 0, 1)", "integrate, ")]
    [TestCase("ode((fun t y -> y^2), A, 0, 1 / 1.2)", "blows up")]
    [TestCase("interpolate([0; 1.2], [0; 1], A)", "outside its table")]
    [TestCase("interpolate([0; 1.2], [0; B], A)", "outside its table")]
    [TestCase("interpolate([0; A; 1.2], [0; 1; 2], 0.5)", "do not rise")]
    public void NamesWhatIsUndefined(string operation, string words)
    {
        var g = Of($"{operation} + 0 * B");
        Assert.That(g.FindUndefined([0, 0]), Is.Null);
        Assert.That(g.FindUndefined([2.5, 0])?.ToString(), Does.Contain(words));
        Assert.That(InBlock(g, [[0, 0], [2.5, 0]]).Select(double.IsNaN), Is.EqualTo((bool[])[false, true]));
        Assert.That(Enclose(g, [new(1, 2.5), new(0, 1)]).MayBeUndefined, Is.True);
    }

    // The place C is anywhere, and the width W from 1e-5 to 0.03.
    [TestCase("integrate((fun x -> 1 + exp(-((x - C) / W)^2) / W), 0, 10)", "10 + sqrt pi")]
    [TestCase("integrate((fun x -> (x - C)^2 * exp(-((x - C) / W)^2) / W^3), -infinity, infinity)", "sqrt pi / 2")]
    [TestCase("integrate((fun x -> W / ((x - C)^2 + W^2)), 0, 10)", "atan(C / W) + atan((10 - C) / W)")]
    [TestCase("integrate((fun x -> 1 + max(0, 1 - abs(x - C) / W) / W), 0, 10)", "11")]
    [TestCase("integrate((fun x -> 1 + pdf(Normal(C, W), x)), 0, 10)", "11")]
    [TestCase("integrate((fun x -> 1 / sqrt(abs(x - C))), 0, 10)", "2 * sqrt C + 2 * sqrt(10 - C)")]
    [TestCase("ode((fun t y -> exp(-((t - C) / W)^2) / W), 1, 0, 10)", "1 + sqrt pi")]
    [TestCase("ode((fun t y -> if y < C then 1 else 2), 0, 0, 10)", "20 - C")]
    public void KeepsItsAccuracyWhereverAFeatureFalls(string operation, string exact)
    {
        var g = Scripts.Run(
            $"let C ~ Uniform(1, 9)\nlet L ~ Uniform(-5, -1.5)\nlet W = 10^L\nlet r = mcs({operation} / ({exact}) + 0 * L, samples = 1)")
            ["r"].Problem!.LimitState;
        var random = new Random(3);
        double[][] points = [.. Enumerable.Range(0, 250).Select(_ => new[] { Draw(random, -2, 2), Draw(random, -2, 2) })];
        Assert.That(InBlock(g, points).Max(ratio => double.IsNaN(ratio) ? 1 : Math.Abs(ratio - 1)), Is.LessThan(1e-8));
    }

    // N is 1, 2 or 3, each with probability 1/3, and 3 × 0.1 is not 0.3 in binary.
    [TestCase("interpolate([0; 0.3], [0; 0.7], N * 0.1) >= 0.7", 1 / 3.0)]
    [TestCase("interpolate([0; 0.3; 1], [0; 0.7; 9], N * 0.1) > 0.7", 0)]
    [TestCase("interpolate([0; 1], [0; 3], N / 10) <= 0.3", 1 / 3.0)]
    [TestCase("interpolate([0; 0.3], [0; 0.1 * N], N * 0.1) >= 0.3", 1 / 3.0)]
    public void KeepsTiesInTables(string condition, double probability)
    {
        var run = Scripts.Run($"let U ~ Uniform(1, 4)\nlet N = floor U\nlet r = mcs({condition}, samples = 10000)\nlet p = r.pf");
        Assert.That(run.Values["p"], Is.EqualTo(probability).Within(5).Percent);
    }

    // The table's peak is the nearest point of failure: A = 1.1 and B = 2.6, so β = √10.
    [Test]
    public void FormFindsADesignPointAtAKnot() => Assert.That(
        Scripts.Value("(form(3.6 - B - interpolate([0; 1.1; 2], [-10; 1; -10], A, outside = \"extend\"))).beta", Variables),
        Is.EqualTo(Math.Sqrt(10)).Within(1e-4));

    // ∫₀ᵇ A dx = A·b falls below 2 at β = 3 where 0.7·b = 2.
    [Test]
    public void FollowsAConstantUnderDesign() => Assert.That(
        Scripts.Value("(design(g, vary = b, beta = 3)).value", $"{Variables}let b = 4\nlet g = integrate((fun x -> A), 0, b) - 2"),
        Is.EqualTo(2 / 0.7).Within(1e-5));

    [Test]
    public void IsTypeset()
    {
        var run = Scripts.Run(
            $"{Variables}let g = integrate((fun x -> A * x), 0, B) + root(sin, 3, 4) - ode((fun t y -> y), A, 0, 1)\nform g");
        Assert.That(run.ToHtml(), Does.Contain("<msubsup><mo>∫</mo>").And.Contain("<mo>∈</mo>").And.Contain("<mtext>d</mtext>"));
    }

    private static double Draw(Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    private static LimitState Of(string subject) => Scripts.Run($"{Variables}let r = mcs({subject}, samples = 1)")["r"].Problem!.LimitState;

    private static void AssertDerivatives(string operation, string twin, double first, double second)
    {
        var g = Of(operation);
        var exact = Of(twin);
        foreach (var u in Points)
        {
            var gradient = new double[2];
            var expected = new double[2];
            Assert.That(g.Gradient(u, gradient), Is.EqualTo(exact.Gradient(u, expected)).Within(1e-8));
            Assert.That(gradient, Is.EqualTo(expected).Within(first));
            Assert.That(g.Hessian(u).SelectMany(row => row), Is.EqualTo(exact.Hessian(u).SelectMany(row => row)).Within(second));
        }
    }

    private static double[] InBlock(LimitState g, double[][] points)
    {
        using var block = g.Blocks.Rent();
        for (var lane = 0; lane < points.Length; lane++)
        {
            block.Input(0)[lane] = points[lane][0];
            block.Input(1)[lane] = points[lane][1];
        }

        block.Run(points.Length);
        return block.Output()[..points.Length].ToArray();
    }

    private static Enclosure Enclose(LimitState g, Enclosure[] box)
    {
        var ranges = new Dictionary<Node, Enclosure>();
        foreach (var node in g.Nodes)
        {
            var operands = Array.ConvertAll(node.Operands, operand => ranges[operand]);
            ranges[node] = node.Op == Op.Input ? box[node.Index] : IntervalEvaluation.Of(node, operands);
        }

        return ranges[g.Root];
    }
}
