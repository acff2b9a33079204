using ReliabilityDsl.Results;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Tests.Running;

/// <summary>Each limit state is a plane in normal variables, so β is its mean over its standard deviation.</summary>
internal sealed class PreviewPassTests
{
    private const string Model = "let c = 20\nlet R ~ Normal(c, 3)\nlet S ~ Normal(5, 4)\n";

    [TestCase("form(R - S)")]
    [TestCase("mcs(R - S, samples = 1e15)")]
    [TestCase("R - S |> solve(cov = 0.001%)")]
    [TestCase("design(R - S, vary = c, beta = 4)")]
    [TestCase("sweep(R - S, vary = c, over = [1; 2])")]
    [TestCase("check (sorm(R - S)).beta > 9")]
    public void ItIsFormAtTheWrittenConstantsWhateverTheAnalysis(string analysis) =>
        Assert.That(Betas(analysis), Is.EqualTo(new[] { 3.0 }).Within(1e-9));

    [Test]
    public void ALimitStateIsTakenOnceAndOnlyTheFirstFew() => Assert.That(
        Betas("form(R - S)\nsorm(R - S)\nsimulate R\nform(R - 8)\nform(R - 5)\nform(R - 2)"),
        Is.EqualTo(new[] { 3.0, 4, 5 }).Within(1e-9));

    [Test]
    public void OnlyTheCorrelationsAboveAnAnalysisCount() => Assert.That(
        Betas("form(R - S)\ncorr(R, S) = 2 / 3\nform(R - S + 3)"), Is.EqualTo(new[] { 3.0, 6 }).Within(1e-9));

    [TestCase("let shift = r.beta\nform(R - shift)")]
    [TestCase("let T ~ Normal(r.beta, 1)\nform(R - T)")]
    [TestCase("corr(R, S) = r.beta / 10\nform(R - S - 1)")]
    public void WhatNeedsAnEarlierResultIsLeftOut(string rest) =>
        Assert.That(Betas($"let r = form(R - S)\n{rest}"), Is.EqualTo(new[] { 3.0 }).Within(1e-9));

    [Test]
    public void AWrongScriptHasNone() => Assert.That(Preview("form(R - S)\nform(R - Z)"), Is.Null);

    private static IEnumerable<double?> Betas(string analyses) => Preview(analyses)!.Select(result => result.Beta);

    private static IReadOnlyList<AnalysisResult>? Preview(string analyses) =>
        PreviewPass.Run(loader => loader.AddText(Model + analyses, "script"), new RunOptions(), most: 3);
}
