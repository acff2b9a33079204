using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Time;

internal sealed class FieldTests
{
    private const string Standard = "let S ~ Field(Normal(0, 1), correlation = \"gaussian\", length = 1)\n";

    // β = 0.8/√(the mean of the whole correlation matrix), by NumPy.
    [TestCase("\"gaussian\"", 1.9561974983250017)]
    [TestCase("\"exponential\"", 1.8856037247615214)]
    [TestCase("\"matern32\"", 1.7418479009745116)]
    [TestCase("\"matern52\"", 1.7113950422545325)]
    [TestCase("(fun r -> 1 / (1 + r^2))", 1.6061974396009482)]
    public void AnAverageHasTheVarianceOfTheWholeMatrix(string kernel, double beta) => Assert.That(
        Beta($"let S ~ Field(Normal(50, 10), correlation = {kernel}, length = 2<m>)", "sum [for i in 1..1000 -> S(i * 2<cm>)] / 1000 - 42"),
        Is.EqualTo(beta).Within(1e-5));

    [Test]
    public void ARoughFieldInAPlaneIsDrawnFromItsNeighbours()
    {
        var result = Scripts.Run("""
            let S ~ Field(Normal(50, 10), correlation = "exponential", length = [4; 2])
            let r = form(sum [for i in 1..25 -> sum [for j in 1..25 -> S(i, j)]] / 625 - 42)
            """)["r"];
        Assert.Multiple(() =>
        {
            // By NumPy, as above.
            Assert.That(result.Beta, Is.EqualTo(3.3178760138841064).Within(0.05).Percent);
            Assert.That(result.RandomFields[0].Factor.Method, Does.EndWith("neighbours"));
        });
    }

    // Over a length L, the variance of an integral grows as θ·L.
    [TestCase("\"gaussian\"")]
    [TestCase("\"exponential\"")]
    [TestCase("\"matern32\"")]
    [TestCase("\"matern52\"")]
    [TestCase("(fun r -> max(0, 1 - r))")]
    public void TheScaleOfFluctuationIsTheGrowthOfAnIntegralsVariance(string kernel)
    {
        var field = $"let S ~ Field(Normal(0, 1), correlation = {kernel}, scaleOfFluctuation = 3)";
        double Variance(int length) => Math.Pow(Beta(field, $"1 - integrate(S, 0, {length})"), -2);
        Assert.That((Variance(24) - Variance(12)) / 12, Is.EqualTo(3).Within(0.3).Percent);
    }

    // Var(z(0) − 2z(h) + z(2h)) → 12h⁴ for the Gaussian kernel.
    [Test]
    public void ACurvatureKeepsItsVariance() =>
        Assert.That(Beta(Standard, "3 * sqrt 12 - (S 0 - 2 * S 0.002 + S 0.004) / 0.002^2"), Is.EqualTo(3).Within(1e-3));

    [Test]
    public void TheSamePositionHasTheSameValue() =>
        Assert.That(Beta(Standard, "3 - 1e9 * (S 0.3 - S(0.1 * 3)) - S 7"), Is.EqualTo(3).Within(1e-6));

    [Test]
    public void RandomParametersAreSharedAndImportanceIsOfTheWholeField()
    {
        var result = (FormResult)Scripts.Run("""
            let M ~ Normal(10, 1)
            let S ~ Field(Normal(M, 2), correlation = "exponential", length = 1)
            let X ~ Normal((S 0 + S 1) / 2, 1)
            let r = form(X - 4)
            """)["r"];
        var ofField = 2 * (1 + Math.Exp(-1));
        Assert.Multiple(() =>
        {
            Assert.That(result.Beta, Is.EqualTo(6 / Math.Sqrt(2 + ofField)).Within(1e-6));
            Assert.That(result.Importance!.Keys, Is.EquivalentTo(["S", "M", "X"]));
            Assert.That(result.Importance["S"], Is.EqualTo(ofField / (2 + ofField)).Within(1e-6));
            Assert.That(result.RandomFields[0].Values, Has.All.EqualTo(10 - (6 * (1 + ofField) / (2 + ofField))).Within(1e-5));
        });
    }

    // Two values are the same with this probability, and otherwise independent.
    [TestCase("every = 1<yr>", "3<yr>", "3.9<yr>", 1)]
    [TestCase("every = 0.1<yr>", "0.29<yr>", "0.3<yr>", 0)]
    [TestCase("rate = 0.5<1/yr>", "1<yr>", "3<yr>", 0.36787944117144233)]
    public void ARenewedLoadHasItsJointLawAtFixedTimes(string renewal, string first, string second, double same)
    {
        var result = Scripts.Run(
            $"let Q ~ Renewed(Normal(0, 1), {renewal})\nlet r = mcs(Q {first} > 1 && Q {second} > 1, samples = 2e5)")["r"];
        var p = StandardNormal.Sf(1);
        Assert.That(result.Pf, Is.EqualTo((same * p) + ((1 - same) * p * p)).Within(0.0025));
    }

    [Test]
    public void DesignFollowsTheCorrelationLength()
    {
        var run = Scripts.Run("""
            let l = 1
            let S ~ Field(Normal(0, 1), correlation = "gaussian", length = l)
            let r = design(3 - S 0 + S 1, vary = l, beta = 3)
            """);

        // 2 − 2·exp(−1/ℓ²) = 1.
        Assert.That(((DesignResult)run["r"]).Value, Is.EqualTo(1 / Math.Sqrt(Math.Log(2))).Within(1e-5));
    }

    [TestCase("let X ~ Normal(0, 1)\nform(3 - S X)", "depends on the random `X`")]
    [TestCase("form(3 - (S 1e-9 - S 0) / 1e-9)", "rounding would swamp it")]
    [TestCase("form(3 - root((fun x -> S x - x), -9, 9))", "`root` chooses")]
    [TestCase("form(3 - integrate((fun x -> if S x > 0 then 1 else 0), 0, 9))", "may jump")]
    [TestCase("form(3 - S(1, 2) - S 1)", "different numbers of coordinates")]
    [TestCase("form(3 - S(1, 2, 3, 4))", "at most 3 coordinates")]
    [TestCase("factors(3 - S 1)", "no partial factor")]
    [TestCase("let P ~ Pulses(Normal(3, 1), rate = 1)\nform(9 - P 1)", "one fixed time")]
    [TestCase("let Q ~ Renewed(Normal(3, 1), every = 1, rate = 1)", "either `every` or `rate`")]
    [TestCase("let F ~ Field(Normal(0, 1), correlation = (fun r -> exp(-r^3)), length = 1)", "not positive semidefinite")]
    [TestCase("let F ~ Field(Normal(0, 1), correlation = (fun r -> 0.9 * exp(-r)), length = 1)", "must be 1")]
    [TestCase(
        "let F ~ Field(Normal(0, 1), correlation = (fun r -> cos r), length = 1)\n" +
        "form(9 - sum [for i in 1..5 -> sum [for j in 1..5 -> F(i, j)]])",
        "at these positions")]
    public void WhatCannotBeBuiltIsRefused(string script, string message) =>
        Assert.That(Scripts.Error(Standard + script).Message, Does.Contain(message));

    private static double Beta(string declarations, string g) => Scripts.Run($"{declarations}\nlet r = form({g})")["r"].Beta!.Value;
}
