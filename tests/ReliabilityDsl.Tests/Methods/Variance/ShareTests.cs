using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Variance;

internal sealed class ShareTests
{
    private const string Normals = "let A, B, C ~ Normal(0, 1)\nlet W[1..3] ~ Normal(0, 1)\n";

    [TestCaseSource(typeof(KnownShares), nameof(KnownShares.All))]
    public void MeetsTheKnownIndices(KnownShares known)
    {
        const double Precision = 0.01;
        var result = known.Run(seed: 1, ", precision = 0.01");
        var indices = KnownShares.IndicesOf(result);

        Assert.That(result.Warnings, Is.Empty);
        Assert.That(indices, Has.Count.EqualTo(known.Expected.Length));
        foreach (var ((value, interval), expected) in indices.Zip(known.Expected))
        {
            var halfWidth = Math.Max(interval.High - value, value - interval.Low);
            Assert.That(halfWidth, Is.LessThanOrEqualTo(Precision));
            Assert.That(value, Is.EqualTo(expected).Within(2 * halfWidth));
        }

        if (result is ShapleyResult shapley)
            Assert.That(shapley.Shares!.Values.Sum(), Is.EqualTo(1).Within(1e-12));
    }

    // Var(A + B) = 3, Var(ΣW) = 3 and Var(2C) = 4.
    [TestCase("[[A; B]; W]", "A+B")]
    [TestCase("{ pair = [A; B]; W = W }", "pair")]
    public void DependenceWithinAGroupIsAllowed(string groups, string name)
    {
        var result = (SobolResult)Run($"corr(A, B) = 0.5\nsobol(A + B + 2 * C + sum W, groups = {groups})");
        Assert.That(result.Total!.Keys, Is.EqualTo(new[] { name, "C", "W" }));
        Assert.That(result.Total.Values, Is.EqualTo(new[] { 0.3, 0.4, 0.3 }).Within(0.005));
    }

    // Var(E(0) + E(1)) = 2 + 2/e.
    [Test]
    public void AFieldIsOneInput()
    {
        var result = (SobolResult)Run("let E ~ Field(Normal(0, 1), correlation = \"gaussian\", length = 1)\nsobol(E 0 + E 1 + A)");
        Assert.That(result.FirstOrder!.Keys, Is.EquivalentTo(new[] { "E", "A" }));
        Assert.That(result.FirstOrder["A"], Is.EqualTo(1 / (3 + (2 / Math.E))).Within(0.005));
    }

    // With a known sd of 1 and four values, the predictive variance is 1 + 1/4.
    [Test]
    public void ABayesianFitBelongsToItsOneVariable()
    {
        var result = (SobolResult)Run("let X ~ fit(Normal, [1; 2; 3; 2], sd = 1, method = \"bayes\")\nsobol(X + A)");
        Assert.That(result.Total!.Keys, Is.EquivalentTo(new[] { "X", "A" }));
        Assert.That(result.Total["X"], Is.EqualTo(1.25 / 2.25).Within(0.005));
    }

    [Test]
    public void VariablesThatSettleEachOtherShareEqually()
    {
        var result = (ShapleyResult)Run("corr(A, B) = 1\nshapley(A + 0 * B + C)");
        Assert.That(result.Shares!.Values, Is.EqualTo(new[] { 0.25, 0.25, 0.5 }).Within(0.005));
    }

    [Test]
    public void SurvivalHasTheSharesOfFailure()
    {
        var result = (SobolResult)Run("sobol(0.8 * A + 0.6 * B < 5, precision = 0.005)");
        Assert.That(result.FirstOrder!["A"], Is.EqualTo(0.015429).Within(0.005));
        Assert.That(1 - result.Mean, Is.EqualTo(2.8665e-7).Within(4).Percent);
    }

    [Test]
    public void TheMeanAndSdAreInTheQuantitysUnit()
    {
        var result = Run("let R ~ Normal(30<kN>, 3<kN>)\nlet S ~ Normal(20<kN>, 4000<N>)\nsobol(R - S)");
        Assert.That(new[] { result.Mean, result.Sd }, Is.EqualTo(new[] { 10.0, 5.0 }).Within(0.02));
    }

    [TestCase("corr(A, B) = 0.2\nsobol(A + B)", "dependent-inputs", false)]
    [TestCase("let T ~ Normal(A, 1)\nsobol T", "dependent-inputs", false)]
    [TestCase("let E ~ Field(Normal(A, 1), correlation = \"gaussian\", length = 1)\nsobol(E 0)", "dependent-inputs", true)]
    [TestCase("sobol 3", "no-variance", false)]
    [TestCase("sobol((A + 1) - A)", "no-variance", false)]
    [TestCase("let U ~ Uniform(0, 1)\nshapley(U > 2)", "no-variance", false)]
    [TestCase("sobol(sqrt A + B)", "undefined-samples", false)]
    [TestCase("sobol(exp(1000 * A) + B)", "unsettled-variance", false)]
    [TestCase("sobol(1 / A + B, samples = 1e5)", "unsettled-variance", true)]
    [TestCase("let T ~ StudentT(df = 2)\nsobol(0.01 * T + B)", "unsettled-variance", true)]
    [TestCase("sobol(B + (if A > 5.5 then 1e5 else 0))", "unsettled-variance", true)]
    [TestCase("sobol(A * B, samples = 2000, precision = 0.001)", "rough-shares", true)]
    [TestCase("sobol(A * B, samples = 20)", "rough-shares", false)]
    [TestCase("let T ~ LogNormal(muLn = A + sum W, sigmaLn = 1)\nshapley T", "no-conditional-law", false)]
    [TestCase("let T ~ LogNormal(muLn = A, sigmaLn = 1e-6)\nshapley T", "no-conditional-law", false)]
    public void SaysWhatIsInDoubt(string script, string code, bool hasAnswer)
    {
        var result = Run(script);
        Assert.That(result.Warnings.Select(warning => warning.Code), Is.EqualTo(new[] { code }));
        Assert.That(result.Converged, Is.EqualTo(hasAnswer));
    }

    [TestCase("sobol(A * B + C", 5000)]
    [TestCase("shapley(A + B > 4", 200_000)]
    public void KeepsToItsCap(string call, int cap) =>
        Assert.That(Run($"{call}, samples = {cap})").Evaluations, Is.InRange(cap / 4, cap));

    [TestCase("sobol(A + B, groups = [[A; B]; [B; C]])", "B is listed twice")]
    [TestCase("sobol(A + B, groups = { A = [B; C] })", "Two inputs")]
    [TestCase("sobol(A + B, groups = [2 * A])", "random variable or a list")]
    [TestCase("shapley((A + B) |> given [A > 0])", "evidence")]
    public void RefusesWhatMakesNoSense(string script, string message) =>
        Assert.That(Scripts.Error(Normals + script).Message, Does.Contain(message));

    [Test]
    public void TheThreadCountChangesNothing()
    {
        const string Text = Normals + "let T ~ Gumbel(mean = A, sd = 1)\nshapley(T * B + C + sum W, samples = 3e4)";
        Assert.That(Scripts.Run(Text, new() { Threads = 3 }).ToJson(), Is.EqualTo(Scripts.Run(Text, new() { Threads = 1 }).ToJson()));
    }

    [Test]
    public void TheNamesStayFreeForScripts()
    {
        var run = Scripts.Run(Normals + "let sobol = mcs(A > 0, samples = 1024, sampler = \"sobol\")\nlet contour = sobol.pf");
        Assert.That(run.Values["contour"], Is.EqualTo(0.5).Within(0.01));
    }

    private static VarianceResult Run(string script) => (VarianceResult)Scripts.Run(Normals + script).Results.Single();
}
