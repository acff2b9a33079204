namespace ReliabilityDsl.Tests.Binding;

/// <summary>Each expected value is worked out by hand from the language's rules.</summary>
internal sealed class CoreLanguageTests
{
    private const string Definitions = """
        let x = 3
        let add a b = a + b
        let norm(a, b) =
            let s = a^2 + b^2
            sqrt s
        let twice f = fun v -> f (f v)
        let xs = [4; 9; 16]
        let pairs = [(1, 2); (3, 4)]
        """;

    [TestCase("-x^2", -9)]
    [TestCase("2^3^2", 512)]
    [TestCase("2**-1", 0.5)]
    [TestCase("x -1", 2)]
    [TestCase("sqrt 16 + 1", 5)]
    [TestCase("sin(x)^2 + cos(x)^2", 1)]
    [TestCase("norm 3 4 + norm(3, 4) + norm(b = 4, a = 3)", 15)]
    [TestCase("[1..4] |> map (add 1) |> sum", 14)]
    [TestCase("twice (add 10) 1", 21)]
    [TestCase("max [1; 7; 3] + min(4, 2, 9) + (5 |> max 8) + sum[1; 2]", 20)]
    [TestCase("sum (map (max 0) [-1; 2])", 2)]
    [TestCase("if x > 5 then 1 elif x > 2 && not (x = 4) then 2 else 3", 2)]
    [TestCase("if 1 < x < 2 then 1 else 0", 0)]
    [TestCase("if x >= 3 && x <= 3 && x <> 4 && infinity <= infinity then 1 else 0", 1)]
    [TestCase("if x > 3 && xs[9] > 0 then 1 else 0", 0)]
    [TestCase("if \"a\" = \"a\" && [1; 2] <> [1; 3] && true = (x > 0) then 1 else 0", 1)]
    [TestCase("sum [for i in 1..3 -> i * x]", 18)]
    [TestCase("sum [for (a, b) in pairs -> a * b] + sum (map (fun (a, b) -> a - b) pairs)", 12)]
    [TestCase("fold (fun s v -> 10 * s + v) 0 [1; 2; 3]", 123)]
    [TestCase("product [] + sum [] + product xs", 577)]
    [TestCase("length [0..0.1..1] + length [5..1] + length [5..-2..1]", 14)]
    [TestCase("if [0..0.1..1][4] = 0.3 then 1 else 0", 1)]
    [TestCase("xs[2] + sum xs[2..3] + [[1; 2]; [3; 4]][2][1]", 37)]
    [TestCase("sum (sqrt xs * 2 + [1; 1; 1])", 21)]
    [TestCase("log10 1000 + ln (exp 2) + log 1 + gamma 5 + floor 1.5 + ceil 1.5 + sign (-4)", 31)]
    [TestCase("invPhi (Phi (-9)) + atan2(1, 1) * 4 / pi", -8)]
    [TestCase("mean xs * 3 + sd([1; 3])^2", 31)]
    public void ExpressionHasItsValue(string expression, double expected) =>
        Assert.That(Scripts.Value(expression, Definitions), Is.EqualTo(expected).Within(1e-12));

    [Test]
    public void FunctionKeepsTheBuiltinThatIsShadowedLater() =>
        Assert.That(Scripts.Value("f 4 + gamma", "let f v = gamma v\nlet gamma = 1.5"), Is.EqualTo(7.5));

    [Test]
    public void PrintShowsValuesWithTheirUnits()
    {
        var run = Scripts.Run("let R ~ Normal(5<kN>, 1<kN>)\nprint \"a\", 1/3, [1; 2], (true, 2<mm>), R");
        Assert.That(run.Printed[0].Text, Is.EqualTo("a 0.3333333 [1; 2] (true, 2 mm) R ~ Normal(mean = 5 kN, sd = 1 kN)"));
    }

    [Test]
    public void ResultsFeedLaterStatements()
    {
        var run = Scripts.Run("""
            let X[1..2] ~ Normal(0, 1)
            let first = form(3 - X[2])
            let Y ~ Normal(first.designPoint.X[2], 1)
            let second = form(Y - 1)
            let both = [for b in [1; 2] -> form(b - X[1])]
            check second.beta > 2.1
            check first.converged && first.method = "form"
            """);
        Assert.Multiple(() =>
        {
            Assert.That(run["second"].Beta, Is.EqualTo(2).Within(1e-9));
            Assert.That(run["both[2]"].Beta, Is.EqualTo(2).Within(1e-9));
            Assert.That(run.Checks.Select(check => check.Passed), Is.EqualTo(new[] { false, true }));
            Assert.That(run.Checks[0].Detail, Is.EqualTo("2 > 2.1"));
            Assert.That(run.ExitCode, Is.EqualTo(1));
        });
    }

    [Test]
    public void WhatRestsOnAMissingAnswerIsLeftOutAndNoCheckOfItPasses()
    {
        var run = Scripts.Run("""
            let X ~ Uniform(1, 2)
            let r = form X
            let Y ~ Normal(r.beta, 1)
            let s = form Y
            check r.beta > 3
            check not (r.beta > 3)
            check r.designPoint.X > 0
            check s.beta > 0
            """);
        Assert.Multiple(() =>
        {
            Assert.That(run.Results, Has.Count.EqualTo(1));
            Assert.That(run.Checks.Select(check => check.Passed), Is.EqualTo(new bool[4]));
            Assert.That(run.Diagnostics.Select(diagnostic => diagnostic.Code), Is.EqualTo(new[] { "skipped" }));
            Assert.That(run.ExitCode, Is.EqualTo(1));
        });
    }

    [Test]
    public void NothingRunsWhileAnyLineIsWrong()
    {
        var run = Script.Run("let X ~ Normal(0, 1)\nlet r = form(3 - X)\ncheck r.betta > 1\nlet a = nope\nlet b = a + 1\nlet c = 1 +* 2");
        Assert.Multiple(() =>
        {
            Assert.That(run.Results, Is.Empty);
            Assert.That(run.Diagnostics.Select(diagnostic => diagnostic.Line), Is.EqualTo(new[] { 3, 4, 6 }));
        });
    }

    [Test]
    public void LongSumNeedsNoDeepStack()
    {
        var run = Scripts.Run($"let X ~ Normal(0, 1)\nlet r = form(150000{string.Concat(Enumerable.Repeat(" - X", 50_000))})");
        Assert.That(run["r"].Beta, Is.EqualTo(3).Within(1e-6));
    }
}
