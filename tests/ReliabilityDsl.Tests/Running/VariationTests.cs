using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Running;

/// <summary>Varying a constant must give what running the whole script with <c>--set</c> gives, wherever the constant enters.</summary>
internal sealed class VariationTests
{
    [TestCase("let X ~ Normal(0, 1)\nlet b = 2 * a\nlet f x = b - x\nlet g = f X")]
    [TestCase("let X[1..a] ~ Exponential(mean = 1)\nlet g = 12 - sum X")]
    [TestCase("let X, Y ~ LogNormal(mean = 1, cov = 30%)\nlet g = 4 - X - Y\ncorr(X, Y) = a / 5")]
    [TestCase("let X, Y ~ Normal(0, 1)\ncopula(X, Y) = Frank(theta = a)\nlet g = 4 - X - Y")]
    [TestCase("let X ~ if a > 2.5 then Gumbel(mean = 1, sd = 1) else Normal(1, 1)\nlet g = isf(X, 1%) + a - X")]
    [TestCase("let X ~ Normal(0, 1)\nlet inner = form(a - X)\nlet g = inner.beta^2 - X")]
    [TestCase("let c = 1\nlet X ~ Normal(a, 1)\nlet inner = design(c - X, vary = c, beta = 2)\nlet g = 2 * inner.value - X")]
    [TestCase("let X ~ Normal(0, 1)\nlet f x = a * gamma 3 - x\nlet gamma = 0.5\nlet g = f X - gamma")]
    public void SweepEqualsSettingTheConstant(string model)
    {
        var script = $"let a = 1\n{model}\n";
        var sweep = (SweepResult)Scripts.Run(script + "let w = g |> sweep(vary = a, over = [2; 3])")["w"];
        var expected = new[] { "2", "3" }
            .Select(value => new RunOptions { Overrides = new Dictionary<string, string> { ["a"] = value } })
            .Select(options => Scripts.Run(script + "let r = form g", options)["r"].Beta!.Value);
        Assert.That(sweep.Points.Select(point => point.Result.Beta), Is.EqualTo(expected).Within(1e-6));
    }

    [Test]
    public void BareZeroTakesTheUnitOfItsValues()
    {
        var run = Scripts.Run("let e = 0\nlet X ~ Normal(0, 1<m>)\nlet w = sweep(3<m> - e - X, vary = e, over = [0; 50<cm>])");
        Assert.That(((SweepResult)run["w"]).Points.Select(point => point.Result.Beta), Is.EqualTo(new[] { 3, 2.5 }).Within(1e-9));
    }

    [Test]
    public void EachDesignInAListKeepsItsOwnSubject()
    {
        // β = a − q, so a = q + 2.
        var run = Scripts.Run("""
            let a = 1
            let X ~ Normal(0, 1)
            let size q = design(a - q - X, vary = a, beta = 2)
            let total = sum [for q in 1..6 -> if (size q).converged then (size q).value else 0]
            """);
        Assert.That(run.Values["total"], Is.EqualTo(33).Within(1e-5));
    }
}
