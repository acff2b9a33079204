using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Tests.Binding;

/// <summary>A small wrong script for each message, pinning its code, its place and the words that matter.</summary>
internal sealed class DiagnosticTests
{
    private const string Prelude = "let A, B, C ~ Normal(0, 1)\n";

    [TestCase("let g = Aa + 1", "unknown-name", 2, 9, "not defined")]
    [TestCase("let g = a + 1", "unknown-name", 2, 9, "`A`? Case matters")]
    [TestCase("let g = AB", "unknown-name", 2, 9, "`A * B`")]
    [TestCase("let R ~ Lognormall(mean = 1, sd = 1)", "unknown-name", 2, 9, "`LogNormal`")]
    [TestCase("let R ~ Gaussian(0, 1)", "unknown-name", 2, 9, "`Normal`")]
    [TestCase("let f x = f x\nlet y = f 1", "unknown-name", 2, 11, "recursion")]
    [TestCase("let y = z\nlet z = 1", "unknown-name", 2, 9, "on line 3")]
    [TestCase("let B = 2", "defined-twice", 2, 5, "on line 1")]
    [TestCase("let f x x = x", "defined-twice", 2, 9, "already")]
    [TestCase("let r = form A\nprint r.betta", "unknown-field", 3, 9, "`beta`")]
    [TestCase("let r = form(A + 1)\nprint r.designPoint.B", "unknown-field", 3, 21, "There are A")]
    [TestCase("let g = A (B + C)", "not-a-function", 2, 9, "`*` missing")]
    [TestCase("let mean = 3\nlet m = mean A", "not-a-function", 3, 9, "hides")]
    [TestCase("let g = A - B\n    form g", "not-a-function", 2, 13, "indented")]
    [TestCase("let g = sqrt -1", "wrong-kind", 2, 9, "sqrt(-x)")]
    [TestCase("let R = Normal(1, 1)\nform(R - 1)", "wrong-kind", 3, 6, "`~`")]
    [TestCase("form [A; B]", "wrong-kind", 2, 6, "`series`")]
    [TestCase("let g = 2 * (1,5)", "wrong-kind", 2, 13, "decimal comma")]
    [TestCase("check 3", "wrong-kind", 2, 7, "condition")]
    [TestCase("check A > 0", "not-constant", 2, 7, "solve(A > 0)")]
    [TestCase("let v = [1; 2][A]", "not-constant", 2, 16, "random variable A")]
    [TestCase("let v = [1; 2][0]", "out-of-range", 2, 16, "count from 1")]
    [TestCase("let v = [1; 2] + [1; 2; 3]", "out-of-range", 2, 18, "one length")]
    [TestCase("let v = quantile(A, 95)", "out-of-range", 2, 21, "% sign")]
    [TestCase("let s = kOutOfN(3, [A; B])", "out-of-range", 2, 17, "from 1 to")]
    [TestCase("let g = A\n(B + 1200)", "no-effect", 3, 1, "`let`")]
    [TestCase("mcs(samples = 10)", "no-effect", 2, 1, "lacks an argument")]
    [TestCase("mcs(A, smples = 10)", "wrong-arguments", 2, 8, "`samples`")]
    [TestCase("mcs(A, 1000)", "wrong-arguments", 2, 8, "named")]
    [TestCase("mcs(A, seed = 1, seed = 2)", "wrong-arguments", 2, 18, "twice")]
    [TestCase("let R ~ Normal(38,5, 2)", "wrong-arguments", 2, 16, "`38.5`")]
    [TestCase("mcs(A, samples = -5)", "invalid-option", 2, 18, "whole number")]
    [TestCase("let R ~ LogNormal(5, 0.1)", "invalid-distribution", 2, 19, "mean, cov")]
    [TestCase("let R ~ Normal(mean = 5, sd = -1)", "invalid-distribution", 2, 26, "negative")]
    [TestCase("let R ~ Normal(mean = A, sd = -1)", "invalid-distribution", 2, 26, "negative")]
    [TestCase("let R ~ Beta(alpha = 1, beta = 2, lower = 0.5<m>)", "invalid-distribution", 2, 9, "`upper`")]
    [TestCase("let R ~ Custom(pdf = sin, lower = 0, upper = 5)", "invalid-distribution", 2, 16, "negative")]
    [TestCase("let R ~ Custom(cdf = fun x -> x * (1 + A / 9), lower = 0, upper = 1)", "invalid-distribution", 2, 16, "value of A")]
    [TestCase("let P, Q ~ Joint(pdf = fun p q -> p - q, lower = [0; 0], upper = [1; 1])", "invalid-distribution", 2, 18, "negative")]
    [TestCase("let T ~ Normal(A, 1)\nlet p = cdf(T, 0)", "conditional-variable", 3, 13, "simulate")]
    [TestCase("let a = 1<Mpa>", "unknown-unit", 2, 11, "`MPa`")]
    [TestCase("corr(A, B) = 1.2", "out-of-range", 2, 14, "from -1 to 1")]
    [TestCase("corr(A, B) = [[1; 0.2]; [0.3; 1]]", "out-of-range", 2, 26, "symmetric")]
    [TestCase("corr(A, B, kind = \"rank\") = 0.2", "out-of-range", 2, 19, "\"spearman\"")]
    [TestCase(
        "let D ~ Normal(0, 1)\ncorr(D, A) = 0.1\ncorr(A, B) = 0.9\ncorr(B, C) = 0.9", "correlation-matrix", 5, 1, "of A, B and C cannot")]
    [TestCase("let D, E ~ LogNormal(muLn = 0, sigmaLn = 1)\ncorr(D, E) = -0.5", "correlation-out-of-reach", 3, 1, "from -0.367879 to 1")]
    [TestCase("let D ~ StudentT(df = 2)\ncorr(A, D) = 0.5", "correlation-undefined", 3, 1, "standard deviation")]
    [TestCase("corr(A, B) = 0.2\ncorr(B, A) = 0.3", "dependence-conflict", 3, 1, "on line 2")]
    [TestCase("copula(A, B) = Frank(theta = 2)\ncorr(B, C) = 0.3", "dependence-conflict", 3, 1, "cannot also have")]
    [TestCase("let T ~ Normal(A, 1)\ncorr(A, T, kind = \"normal\") = 0.3", "dependence-conflict", 3, 1, "given A")]
    [TestCase("#load \"absent.rel\"", "unreadable-file", 2, 7, "no file")]
    [TestCase("let v = sum [1..1e12]", "too-large", 2, 13, "limit of 1,000,000")]
    [TestCase("let X[1..1e9] ~ Normal(0, 1)", "too-large", 2, 6, "limit of 100,000")]
    [TestCase("let w f = f f\nlet v = w w", "too-large", 2, 11, "call itself")]
    [TestCase("let v = fold (fun a _ -> [a; a]) 1 [1..100]", "too-large", 2, 26, "items in all")]
    [TestCase("let v = fold (fun d _ -> Maximum(d, n = 2)) A [1..100]", "too-large", 2, 26, "levels")]
    public void ErrorIsPlacedAndWorded(string script, string code, int line, int column, string words) =>
        AssertIs(Scripts.Error(Prelude + script), code, line, column, words);

    [TestCase("let v = sqrt(-4)", "undefined-number", 2, 9, "sqrt of -4")]
    [TestCase("let v = [0..10..2]", "range-order", 2, 9, "middle")]
    [TestCase("let R ~ Normal(mean = 5, cov = 15)", "doubtful-cov", 2, 32, "15%")]
    [TestCase("let R ~ Normal(mean = 0, cov = 15%)", "doubtful-cov", 2, 32, "constant")]
    [TestCase("form(3 - A - B)\ncorr(A, B) = 0.5", "dependence-after-analysis", 3, 1, "line 2")]
    public void WarningIsPlacedAndWorded(string script, string code, int line, int column, string words) =>
        AssertIs(Scripts.Run(Prelude + script).Diagnostics.Single(), code, line, column, words);

    [TestCase("b", "1", "no such constant")]
    [TestCase("A", "1", "random variable")]
    [TestCase("g", "1", "not a constant")]
    [TestCase("a", "1<s>", "must be a length")]
    [TestCase("a", "0,5", "decimal")]
    [TestCase("a", "true", "a number is needed")]
    public void WrongOverrideIsRefused(string name, string text, string words)
    {
        var error =
            Scripts.Error(Prelude + "let a = 2<m>\nlet g = 2 * A", new() { Overrides = new Dictionary<string, string> { [name] = text } });
        Assert.That(error.ToString(), Does.Contain(words).IgnoreCase);
    }

    [Test]
    public void EndlessExpansionIsRefusedOnce()
    {
        var run = Script.Run("let twice f = fun x -> f (f x)\nlet v = twice twice twice twice twice abs 1\nlet w = sum [1..10]");
        Assert.That(run.Diagnostics.Select(diagnostic => diagnostic.Code), Is.EqualTo(new[] { "too-large" }));
    }

    [Test]
    public void EveryCodeIsUniqueAndExplained() => Assert.Multiple(() =>
    {
        Assert.That(Code.All.Select(code => code.Id), Is.Unique.And.All.Match("^[a-z]+(-[a-z]+)*$"));
        Assert.That(Code.All.Select(code => code.Explanation), Is.All.EndsWith("."));
    });

    private static void AssertIs(Diagnostic diagnostic, string code, int line, int column, string words) => Assert.Multiple(() =>
    {
        Assert.That((diagnostic.Code, diagnostic.Line, diagnostic.Column), Is.EqualTo((code, line, column)), diagnostic.ToString());
        Assert.That(diagnostic.ToString(), Does.Contain(words));
    });
}
