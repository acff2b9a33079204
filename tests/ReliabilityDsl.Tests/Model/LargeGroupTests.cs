using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Model;

internal sealed class LargeGroupTests
{
    // The sum of n standard normals with one correlation ρ has the variance n + n·(n − 1)·ρ.
    [TestCase(200, 0.3)]
    [TestCase(200, 1)]
    [TestCase(101, -0.005)]
    public void OneCorrelationForEveryPairTakesOperationsInProportionToTheVariables(int n, double rho)
    {
        var script = FormattableString.Invariant($"let X[1..{n}] ~ Normal(0, 1)\ncorr(X) = {rho}\nlet r = form(30 - sum X)");
        var result = (FormResult)Scripts.Run(script)["r"];
        Assert.That(result.Beta, Is.EqualTo(30 / Math.Sqrt(n + (n * (n - 1) * rho))).Within(1e-8));
        Assert.That(result.Problem!.LimitState.Nodes.Sum(node => node.Operands.Length), Is.LessThan(10 * n));
    }

    // The check sample's budget counts operations, and must not shrink because the scores are made in several cheap steps.
    [Test]
    public void RunningSumsDoNotCountAgainstTheCheckSample()
    {
        var problem = Scripts.Run("let X[1..100] ~ LogNormal(mean = 1, cov = 10%)\ncorr(X) = 0.3\nlet r = form(120 - sum X)")["r"].Problem!;

        // An input, a score and a quantile for each variable, and then the limit state.
        Assert.That(problem.LimitState.Nodes.Count - problem.Space.StepsOfRunningSums, Is.EqualTo(300).Within(10));
    }
}
