using ReliabilityDsl.Compilation;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Tests.Methods.Systems;

internal sealed class FailureLogicTests
{
    private const string Variables =
        "let x ~ Normal(0, 1)\nlet y ~ Normal(0, 1)\nlet p ~ LogNormal(mean = 1, cov = 1)\n" +
        "let n ~ Binomial(n = 3, p = 0.4)\nlet k ~ Poisson(mean = 2)\n";

    [TestCase("if x > 1 then -1 else 1", 1)]
    [TestCase("2 - max(x, y, -x)", 3)]
    [TestCase("1 - abs x * p", 2)]
    [TestCase("1e9 * min(1 - x, 1e-12 * (1 - y))", 2)]
    [TestCase("sign(x - y) + 0.5", 1)]
    [TestCase("tanh((1 - x) * exp y)", 1)]
    [TestCase("not (x < 1 || y < 1)", 2)]
    [TestCase("x^2 + y^2 - 1", 1)]
    public void FindsTheModes(string subject, int modes) => Assert.That(FailureLogic.Of(Of(subject)).Margins, Has.Count.EqualTo(modes));

    [Test]
    public void KeepsTheSignOfRandomFormulas()
    {
        var (random, compared) = (new RandomStream(3), 0);
        var subjects = Enumerable.Range(0, 150).Select(i => i % 3 == 0 ? Condition(random, 3) : $"{Formula(random, 4)} - 1").ToList();
        foreach (var (subject, result) in subjects.Zip(
            Scripts.Run(Variables + string.Join('\n', subjects.Select(s => $"mcs({s}, samples = 1)"))).Results))
        {
            var (original, u) = (result.Problem!.LimitState, new double[result.Problem.Dimension]);
            var logic = FailureLogic.Of(original);
            for (var k = 0; k < 100; k++)
            {
                random.FillNormals(u);
                if (original.Value(u) is var value && double.IsNaN(value))
                    continue;
                var rewritten = logic.Root.IsConstant ? logic.Root.Value : logic.Sloped.Value(u);
                Assert.That(value < 0 ? rewritten < 0 : rewritten >= 0, $"{subject} is {value}, but {rewritten} when rewritten.");
                compared++;
            }
        }

        Assert.That(compared, Is.GreaterThan(10_000));
    }

    [TestCase("12.5 - abs(x * y)", 4, 5)]
    [TestCase("9 - (x + y)^2 / 2", 2, 3)]
    [TestCase("8 - y - x^2", 2, 2.7839)] // x² = 7.5 and y = 0.5.
    [TestCase("kOutOfN(2, [3 - x; 3 - y; 3 + x])", 2, 4.2426)]
    public void SurveyFindsEveryNearestPoint(string subject, int count, double beta)
    {
        var survey = new DesignPointSurvey(Of(subject), CancellationToken.None);
        survey.Run(new Budget(100_000, 1e9), furtherStarts: 9);
        Assert.That(survey.Points.Select(Vectors.Norm).Where(radius => radius < beta + 0.5), Has.Exactly(count).Items.And.All.EqualTo(beta)
            .Within(2e-3));
    }

    [TestCase("3 - x - y^2 / 100", 0)]
    [TestCase("min(3 - x, 3.2 + x, 9 - y)", 1)]
    [TestCase("abs x - 2 < 0", 1)]
    public void FormIsToldOfTheOtherPointsThatMatter(string subject, int others)
    {
        var limitState = Of(subject);
        var first = DesignPointSearch.Find(limitState, new SearchSettings());
        Assert.That(OtherDesignPoints.Find(limitState, first, CancellationToken.None).Points, Has.Count.EqualTo(others));
    }

    private static LimitState Of(string subject) => Scripts.Run($"{Variables}let r = mcs({subject}, samples = 1)")["r"].Problem!.LimitState;

    private static string Formula(RandomStream random, int depth)
    {
        if (depth == 0)
            return ((string[])["x", "y", "p", "n", "k"])[random.NextIndex(5)];
        var (a, b) = (Formula(random, depth - 1), Formula(random, random.NextIndex(depth)));
        string[] forms =
        [
            $"({a} + {b})", $"({a} - {b})", $"({a} * {b})", $"({a} / (1 + p))", $"(p / (0.5 + abs({a})))", $"min({a}, {b})",
                $"max({a}, {b})", $"abs({a})",
            $"sqrt(max(0, {a}))", $"sign({a})", $"({a})^2", $"(2 - {a})", $"(if {Condition(random, 1)} then {a} else {b})",
        ];
        return forms[random.NextIndex(forms.Length)];
    }

    private static string Condition(RandomStream random, int depth) => (depth == 1 ? 0 : random.NextIndex(4)) switch
    {
        0 => $"{Formula(random, depth - 1)} {((string[])["<", "<=", ">", ">="])[random.NextIndex(4)]} {random.NextIndex(3)}",
        1 => $"not ({Condition(random, depth - 1)})",
        var gate => $"({Condition(random, depth - 1)}) {(gate == 2 ? "&&" : "||")} ({Condition(random, depth - 1)})",
    };
}
