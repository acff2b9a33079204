using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Optimisation;

/// <summary>Problems with no analysis in them. Where no source is named, the optimum is plain from the formula.</summary>
internal sealed class PlainOptimumTests
{
    private const string Constants = "let x = -1.2\nlet y = 1\nlet z = 0\n";

    // Hock and Schittkowski's problem 71. Values and multipliers by SciPy 1.10's trust-constr.
    [Test]
    public void FindsTheOptimumAndTheCostOfEachLimit()
    {
        var best = Optimum("""
            let a, b, c, d = (1, 5, 5, 1)
            minimize(a * d * (a + b + c) + c, vary = [a; b; c; d], lower = 1, upper = 5, starts = 1,
                     require = a * b * c * d >= 25 && a^2 + b^2 + c^2 + d^2 = 40)
            """);

        Assert.That(best.Values!.Values, Is.EqualTo(new[] { 1, 4.7429996, 3.8211500, 1.3794083 }).Within(1e-6));
        Assert.That(best.Requirements.Select(each => each.Cost), Is.EqualTo(new[] { 0.5522937, -0.1614686 }).Within(1e-5));
        Assert.That(best.AtBounds.Single().Cost, Is.EqualTo(1.087871).Within(1e-5));
    }

    [TestCase("minimize(100 * (y - x^2)^2 + (1 - x)^2, vary = [y; x]", 1)]
    [TestCase("minimize(y + 1e-12 / y, vary = y, lower = 0", 1e-6)]
    [TestCase("minimize(y + 1e-20 / y, vary = y, lower = 0", 1e-10)]
    [TestCase("minimize(y + 1e14 / y, vary = y, lower = 0", 1e7)]
    [TestCase("minimize((z^2 - 1)^2 + z^3 * (z - 1)^2 / 10, vary = z, upper = 5, lower = -0.5", 1)]
    [TestCase("minimize(x^2 + y^2, vary = [y; x], require = x >= 3 || y >= 2", 2)]
    [TestCase("minimize(y, vary = y, require = not (y < 2 || y < 3)", 3)]
    [TestCase("minimize(y, vary = y, require = 2 <= y <= 5", 2)]
    [TestCase("maximize(y, vary = [y; x], require = [max [y + x; y - 2 * x] <= 3]", 3)]
    [TestCase("minimize(max(abs(x - 1), abs(y + 2 * x - 5), x + y - 3.5), vary = [y; x]", 2.5)]
    [TestCase("minimize((y - 2.4)^2 + (x - y)^2, vary = [y; x], among = [(y, [1..5])]", 2)]
    [TestCase("minimize(y, vary = y, among = [0.1..0.1..1], require = y > 0.3", 0.4)]
    [TestCase("minimize([7; 3; 5][y], vary = y, among = [1..3]", 2)]
    public void FindsTheFirstConstant(string call, double expected)
    {
        var best = Optimum($"{Constants}{call}, starts = 1)");

        Assert.That(best.IsTrustworthy, Is.True);
        Assert.That(best.Values!.Values.First(), Is.EqualTo(expected).Within(1e-3).Percent);
    }

    [TestCase("minimize(x + y, vary = [x; y], starts = 1)", "optimum-unbounded", 1)]
    [TestCase("minimize(ln y, vary = y, starts = 1)", "optimum-unbounded", 1)]
    [TestCase("minimize(sqrt(y - 0.3), vary = y, starts = 1)", "optimum-unconfirmed", 1)]
    [TestCase("minimize((y - 3)^2, vary = [x; y], starts = 2)", "optimum-flat", 0)]
    [TestCase("minimize(x^4 - 2 * x^2 - x / 4, vary = x, lower = -2, upper = 2, starts = 4)", "optimum-not-unique", 0)]
    [TestCase("minimize(abs y, vary = y, among = [-1; 1; 2])", "optimum-not-unique", 0)]
    public void SaysWhatIsAmiss(string call, string code, int exitCode)
    {
        var run = Scripts.Run(Constants + call);

        Assert.That(run.Results.Single().Warnings.Select(warning => warning.Code), Is.EqualTo(new[] { code }));
        Assert.That(run.ExitCode, Is.EqualTo(exitCode));
    }

    [Test]
    public void GivesTheNearestMissButNoValues()
    {
        var best = Optimum(Constants + "minimize(x, vary = [x; y], lower = -1, upper = 1, require = x + y >= 3, starts = 1)");

        Assert.That((best.IsTrustworthy, best.Values, best.Requirements[0].IsMet), Is.EqualTo((false, (NamedValues?)null, false)));
        Assert.That(best.BestFound!.Values, Is.All.EqualTo(1));
    }

    // The least area with b·h² = W and h = 4b is A = 4·(W/16)^(2/3), so dA/dW = 2A/(3W).
    [Test]
    public void KeepsUnitsInValuesCostsAndTheScript()
    {
        var run = Scripts.Run("""
            let b = 1<m>
            let h = 1<mm>
            let r = minimize(b * h, vary = [b; h], lower = 0, require = [b * h^2 >= 16000<cm^3>; h <= 4 * b], starts = 1)
            check abs(r.values.h - 0.4<m>) < 1e-6<mm> && abs(r.objective - 400<cm^2>) < 1e-3<mm^2>
            check abs(r.requirements[1].cost * 24000<cm^3> - r.objective) < 1<mm^2>
            """);

        Assert.That(run.Checks.Select(check => check.Passed), Is.EqualTo(new[] { true, true }));
        var units = System.Text.Json.JsonElement.Parse(run.ToJson()).GetProperty("results")[0].GetProperty("units");
        Assert.That(
            units.GetProperty("requirements").EnumerateArray().Select(each => each.GetProperty("value").GetString()),
            Is.EqualTo(new[] { "cm^3", "m" }));
    }

    [TestCase("minimize(X, vary = y)", "must not be random")]
    [TestCase("minimize(y, vary = y, require = X > 0)", "must not be random")]
    [TestCase("minimize(y, vary = [x; y], lower = [1; 2; 3])", "3 values for 2 constants")]
    [TestCase("minimize(y, vary = [x; y], among = [1; 2; 3])", "which values are for which")]
    [TestCase("minimize(y, vary = [y; y])", "twice")]
    [TestCase("sweep(X, vary = y, over = [1], method = design(vary = y, beta = 1))", "varied already")]
    public void RefusesBadInput(string call, string message) =>
        Assert.That(Scripts.Error($"{Constants}let X ~ Normal(y, 1)\n{call}").Message, Does.Contain(message));

    private static OptimumResult Optimum(string script) => (OptimumResult)Scripts.Run(script).Results[^1];
}
