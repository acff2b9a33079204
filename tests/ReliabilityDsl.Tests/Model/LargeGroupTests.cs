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

    // The variance of the sum is that of all the entries: 0.5 within a class or block of m, and 0.2 between.
    [TestCase("mod(i - j, 3) = 0", 100)]
    [TestCase("floor((i - 1) / 30) = floor((j - 1) / 30)", 30)]
    public void ClassesAndBlocksTakeOperationsInProportionToTheVariablesToo(string areTogether, int m)
    {
        var result = (FormResult)Scripts.Run($"""
            let X[1..300] ~ Normal(0, 1)
            corr(X) = [for i in 1..300 -> [for j in 1..300 -> if i = j then 1 elif {areTogether} then 0.5 else 0.2]]
            let r = form(500 - sum X)
            """)["r"];
        Assert.That(result.Beta, Is.EqualTo(500 / Math.Sqrt(300 * (1 + (0.5 * (m - 1)) + (0.2 * (300 - m))))).Within(1e-8));
        Assert.That(result.Problem!.LimitState.Nodes.Sum(node => node.Operands.Length), Is.LessThan(30 * 300));
    }

    // The check sample's budget counts operations, and must not shrink because the scores are made in several cheap steps.
    [Test]
    public void RunningSumsDoNotCountAgainstTheCheckSample()
    {
        var problem = Scripts.Run("let X[1..100] ~ LogNormal(mean = 1, cov = 10%)\ncorr(X) = 0.3\nlet r = form(120 - sum X)")["r"].Problem!;

        // An input, a score and a quantile for each variable, and then the limit state.
        Assert.That(problem.LimitState.Nodes.Count - problem.Space.StepsOfRunningSums, Is.EqualTo(300).Within(10));
    }

    // Two lognormals with c.o.v.s δ₁ and δ₂ need r = ln(1 + ρ·δ₁·δ₂)/(σ₁·σ₂), where σ² = ln(1 + δ²). There are over 7,000 unlike pairs.
    [TestCase("0.3", 1)]
    [TestCase("[for i in 1..n -> [for j in 1..n -> 0.3 ^ abs(i - j)]]", 0.3)]
    public void ManyUnlikeMarginalsEachGetTheirOwnNormalCorrelation(string stated, double decay)
    {
        var run = Scripts.Run(
            $"let n = 120\nlet X[1..n] ~ [for i in 1..n -> LogNormal(mean = i, cov = 0.1 + i / 400)]\ncorr(X) = {stated}");
        var pairs = from i in Enumerable.Range(1, 120) from j in Enumerable.Range(i + 1, 120 - i) select (I: i, J: j);
        Assert.That(run.Correlations.Select(pair => (pair.A, pair.B)), Is.EqualTo(pairs.Select(pair => ($"X[{pair.I}]", $"X[{pair.J}]"))));
        Assert.That(run.Correlations.Zip(pairs, (found, pair) => Math.Abs(found.Normal - Exact(pair.I, pair.J))).Max(), Is.LessThan(1e-12));

        double Exact(int i, int j) => Math.Log(1 + (0.3 * Math.Pow(decay, j - i - 1) * Cov(i) * Cov(j))) / (Sigma(i) * Sigma(j));

        static double Cov(int i) => 0.1 + (i / 400.0);

        static double Sigma(int i) => Math.Sqrt(Math.Log(1 + (Cov(i) * Cov(i))));
    }

    [Test]
    public void MarginalsThatDifferOnlyInScaleShareOneNormalCorrelation()
    {
        var run = Scripts.Run("let X[1..120] ~ [for i in 1..120 -> LogNormal(mean = i, cov = 20%)]\ncorr(X) = 0.3");
        var normal = run.Correlations.Select(pair => pair.Normal).Distinct().Single();
        Assert.That(normal, Is.EqualTo(Math.Log(1.012) / Math.Log(1.04)).Within(1e-12));
    }

    // Odd and even variables are two groups. X[2] is not used, so the sum has the variance 5 + 2·(3 + 1)·0.5.
    [Test]
    public void AMatrixFallsIntoItsBlocksAndLosesTheVariablesThatAreNotUsed()
    {
        var result = (FormResult)Scripts.Run("""
            let X[1..6] ~ Normal(0, 1)
            corr(reverse X) = [for i in 1..6 -> [for j in 1..6 -> if i = j then 1 elif mod(i - j, 2) = 0 then 0.5 else 0]]
            let r = form(9 - X[1] - X[3] - X[4] - X[5] - X[6])
            """)["r"];
        Assert.That(result.Beta, Is.EqualTo(3).Within(1e-9));
        Assert.That(result.Problem!.Space.Groups.Select(group => group.Variables.Count), Is.EquivalentTo((int[])[2, 3]));
    }
}
