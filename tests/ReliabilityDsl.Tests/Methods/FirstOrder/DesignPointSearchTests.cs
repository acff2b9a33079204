using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Tests.Methods.FirstOrder.Term;

namespace ReliabilityDsl.Tests.Methods.FirstOrder;

/// <summary>One search from the origin, with no help from other starts. Every β is a closed form.</summary>
internal sealed class DesignPointSearchTests
{
    private static readonly double Root2 = Math.Sqrt(2);

    private static IEnumerable<TestCaseData> Solvable()
    {
        yield return Case("plane", 2, u => 3 - u[0] - u[1], 3 / Root2);
        yield return Case("origin fails", 2, u => u[0] + u[1] - 3, -3 / Root2);
        yield return Case("origin on the surface", 2, u => u[0] - u[1], 0);
        yield return Case("origin on a flat root", 1, u => u[0] * u[0] * u[0], 0);
        yield return Case("far", 2, u => 3000 - u[0], 3000);
        yield return Case("tiny g", 2, u => 1e-200 * (3 - u[0] * u[1]), Math.Sqrt(6));
        yield return Case("huge g", 2, u => 1e200 * (3 - u[0] * u[1]), Math.Sqrt(6));
        yield return Case("flat to fifth order", 5, u => 32 - u[0] * u[1] * u[2] * u[3] * u[4], 2 * Math.Sqrt(5));
        yield return Case("saddle on the axis", 2, u => 3 - u[0] - u[1] * u[1], Math.Sqrt(2.75));
        yield return Case("saddle, origin fails", 2, u => u[0] + u[1] * u[1] - 3, -Math.Sqrt(2.75));
        yield return Case("weak saddle", 2, u => 3 - u[0] - 0.17 * u[1] * u[1], Math.Sqrt(3 / 0.17 - 1 / (4 * 0.17 * 0.17)));
        yield return Case("saddle among many", 200, u => 3 - u[0] - u[77] * u[77] + 0.1 * u[5] * u[5], Math.Sqrt(2.75));
        yield return Case("sphere", 3, u => 9 - Sum(u.Select(x => x * x)), 3);
        yield return Case("ball far off", 2, u => (u[0] - 3) * (u[0] - 3) + (u[1] - 4) * (u[1] - 4) - 0.01, 4.9);
        yield return Case("narrow ellipse", 2, u => (u[0] - 3) * (u[0] - 3) * 1e-2 + (u[1] - 0) * u[1] * 100 - 0.01, 2);
        yield return Case("falling exponential", 2, u => Exp(-20 * (u[0] + u[1])) - Math.Exp(-120), 6 / Root2);
        yield return Case("rising exponential", 2, u => Math.Exp(120) - Exp(20 * (u[0] + u[1])), 6 / Root2);
        yield return Case("saturating", 2, u => Of(Op.Tanh, 5 * (6 - u[0] - u[1])), 6 / Root2);
        yield return Case("triple root", 2, u => Of(Op.Power, 3 - u[0] - u[1], 3), 3 / Root2);
        yield return Case("step leaves the domain", 1, u => Of(Op.Sqrt, 3 - u[0]) - 0.1, 2.99);
        yield return Case("logarithm", 2, u => Of(Op.Log, 3 - u[0] - u[1]) + 6, (3 - Math.Exp(-6)) / Root2);
        yield return Case("undefined at the origin", 1, u => 2 - Of(Op.Sqrt, u[0] - 1), 5);
        yield return Case("infinite slope at the origin", 2, u => 3 - Of(Op.Sqrt, u[0] * u[0] + 4 * u[1] * u[1]), 1.5);
        yield return Case("corner", 2, u => Max(3 - u[0], 2 - u[1]), Math.Sqrt(13));
        yield return Case("corner inside", 2, u => Of(Op.Min, u[0] + 1, u[1]) * -2 + 6, Math.Sqrt(13));
        yield return Case("corner of a safe region", 2, u => Of(Op.Min, u[0] - 3, u[1] - 2), -Math.Sqrt(13));
        yield return Case("corner of forty", 40, u => u.Select((x, i) => 1 + i % 2 - x).Aggregate(Max), 10);
        yield return Case("sharp wedge", 2, u => 3 - u[0] + 50 * Abs(u[1] - 1), Math.Sqrt(10));
        yield return Case("curved ridge", 3, u => 3 - u[0] + 5 * Abs(u[1] - 1) - u[2] * u[2], Math.Sqrt(3.75));
        yield return Case("many kinks", 12, u => 3 - u[0] + 2 * Sum(u.Skip(1).Select(x => Abs(x - 0.5))), Math.Sqrt(9 + 11 * 0.25));
        yield return Case("kink that hides a slope", 2, u => 3 - u[0] - Max(u[1], 0), 3 / Root2);
        yield return Case("jump", 2, u => IfNegative(3 - u[0] - u[1], -1, 1), 3 / Root2);
        yield return Case("jump and slope", 2, u => 5 - u[0] - 0.4 * u[1] - IfNegative(1 - u[1], 2.6, 0), Math.Sqrt(5));
        yield return Case("staircase", 1, u => 2.5 - Of(Op.Floor, u[0]), 3);
        yield return Case("plateau at zero", 1, u => Of(Op.Min, 0, 3 - u[0]), 3);
        yield return Case("ten thousand", 10_000, u => 10_000 * Math.Exp(0.003) - Sum(u.Select(x => Exp(0.1 * x))), 3);
    }

    private static IEnumerable<TestCaseData> Unsolvable()
    {
        yield return Hopeless("always safe", 2, u => 1 + u[0] * u[0] + Exp(u[1]), SearchFailure.NoCrossing);
        yield return Hopeless("always failed", 1, u => Of(Op.Sin, u[0]) - 2, SearchFailure.NoCrossing);
        yield return Hopeless("tends to zero", 1, u => Exp(u[0]), SearchFailure.NoCrossing);
        yield return Hopeless("touches", 2, u => (u[0] + u[1] - 2) * (u[0] + u[1] - 2), SearchFailure.Touches);
        yield return Hopeless("touches at a kink", 1, u => Abs(u[0] - 2), SearchFailure.Touches);
        yield return Hopeless("stops at zero", 1, u => Max(0, 2 - u[0]), SearchFailure.Touches);
        yield return Hopeless("pole", 2, u => 1 / (2 - u[0] - u[1]), SearchFailure.Discontinuous);
        yield return Hopeless("nowhere defined", 1, u => Of(Op.Sqrt, -1 - u[0] * u[0]), SearchFailure.Undefined);
        yield return Hopeless("no variables", 0, _ => 1, SearchFailure.NoVariables);
    }

    [TestCaseSource(nameof(Solvable))]
    public void FindsTheNearestPoint(int dimension, Func<Term[], Term> g, double beta)
    {
        var point = DesignPointSearch.Find(LimitState(dimension, g), new SearchSettings());

        Assert.That(point.Failure, Is.EqualTo(SearchFailure.None));
        Assert.That(point.Beta, Is.EqualTo(beta).Within(1e-7));
        Assert.That(point.U, Is.EqualTo(Vectors.Scaled(beta, point.Alpha)).Within(1e-7));
    }

    [TestCaseSource(nameof(Unsolvable))]
    public void SaysWhyThereIsNone(int dimension, Func<Term[], Term> g, SearchFailure reason) =>
        Assert.That(DesignPointSearch.Find(LimitState(dimension, g), new SearchSettings()).Failure, Is.EqualTo(reason));

    [Test]
    public void KeepsToTheRegionOfItsStart()
    {
        var limitState = LimitState(1, u => (2 - u[0]) * (u[0] + 4));

        Assert.That(DesignPointSearch.Find(limitState, new SearchSettings { Start = [-3] }).U, Is.EqualTo(new[] { -4.0 }).Within(1e-8));
    }

    // The axis leads to a saddle at 3; the nearest points are at √2.75.
    [TestCase(null, 3, 3)]
    [TestCase(true, 1.6583, 60)]
    public void SparesAnExpensiveModelUnlessAsked(bool? checkMinimum, double beta, int mostEvaluations)
    {
        var limitState = LimitState(2, u => new Term(new GraphBuilder().Call(new SixDigits(), (3 - u[0] - u[1] * u[1]).Node)));

        var point = DesignPointSearch.Find(limitState, new SearchSettings { CheckMinimum = checkMinimum });

        Assert.That(point.Beta, Is.EqualTo(beta).Within(1e-3));
        Assert.That(point.Evaluations, Is.LessThanOrEqualTo(mostEvaluations));
        Assert.That(point.IsCheckedMinimum, Is.EqualTo(checkMinimum == true));
    }

    private static TestCaseData Case(string name, int dimension, Func<Term[], Term> g, double beta) =>
        new TestCaseData(dimension, g, beta).SetArgDisplayNames(name);

    private static TestCaseData Hopeless(string name, int dimension, Func<Term[], Term> g, SearchFailure reason) =>
        new TestCaseData(dimension, g, reason).SetArgDisplayNames(name);

    private sealed class SixDigits : GraphFunction
    {
        public override string Name => "a model that prints six decimals";

        public override bool IsExpensive => true;

        public override double Evaluate(ReadOnlySpan<double> arguments) => Math.Round(arguments[0], 6);

        public override Node Partial(GraphBuilder graph, Node call, int operand) => graph.Constant(1);
    }
}
