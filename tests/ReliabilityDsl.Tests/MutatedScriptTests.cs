using System.Text.Json;
using System.Text.RegularExpressions;
using CsCheck;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Tests;

/// <summary>Whatever is done to a script, it gives a result or a diagnostic with a place, and strict JSON.</summary>
internal sealed partial class MutatedScriptTests
{
    private static readonly string[] Originals =
    [
        """
        let a = 2<m>
        let Y ~ Weibull(mean = 38<MPa>, cov = 15%)
        let Q[1..2] ~ Gumbel(mean = 12<MN>, sd = 2<MN>)
        corr(Q, kind = "spearman") = 0.2
        let g = Y * a^2 - sum Q
        let r = sorm(g, maxIterations = 20)
        let d = design(g, vary = a, beta = 3)
        check r.beta > 1 && d.value < 9<m>
        """,
        """
        let f(x, y) =
            let s = x^2 + y
            if s > 1 then sqrt s elif s < 0 then -s else ln s
        let xs = [for i in 1..3 -> f(i, 2)] |> map (fun v -> v / 2)
        let H, K ~ Uniform(1, 2)
        let T ~ LogNormal(muLn = 0.1 * H, sigmaLn = 0.2)
        copula(H, K) = Frank(theta = 2)
        print xs[1], fold max 0 xs, quantile(H, 5%)
        series [T - 0.9; f(H, K) - 1.5] |> mcs(samples = 100, seed = 1)
        """,
        """
        let k = 3
        let n ~ Discrete(values = [0; 1], probabilities = [0.9; 0.1])
        let R ~ Truncated(Mixture([Normal(5, 1); Gamma(shape = k, scale = 2)], weights = [0.5; 0.5]), lower = 0)
        let S ~ Beta(alpha = 2, beta = k)
        let w = sweep(R - n - S, vary = k, over = [1; 2])
        let s = sensitivity(R - S, to = [k])
        print factors(R - S, characteristic = [(R, 5%)]).partialFactor.R, fosm(R - S)
        """,
    ];

    private static readonly string[] Spares =
    [
        "0", "-1", "1e308", "1e-320", "0/0", "infinity", "0.5", "[]", "()", "\"\"", "true", "(", ")", "[", "]", ",", ";", ".", "..", "\n",
        "\n    ", "~", "=", "<",
        "|>", "^", "%", "let", "fun", "if", "not", "(*", "\"", "\0", "\ud800", "²", "<m>", "form", "Normal", "min", "_",
    ];

    [TestCase(0, 400)]
    [TestCase(1, 700)]
    [TestCase(2, 150)]
    public void NoMutationCrashes(int original, int count)
    {
        var tokens = Token().Matches(Originals[original]).Select(match => match.Value).ToArray();
        Assert.That(Script.Run(Originals[original]).Diagnostics, Is.Empty);
        var edits = Gen.Select(Gen.Int[0, tokens.Length - 1], Gen.OneOf(Gen.Const(""), AnyOf(Spares), AnyOf(tokens))).Array[1, 2];
        Seeded.Check(edits, "0000000000b2", count, changes =>
        {
            var mutated = (string[])tokens.Clone();
            foreach (var (position, replacement) in changes)
                mutated[position] = replacement + (tokens[position].EndsWith(' ') ? " " : "");
            var script = string.Concat(mutated);
            var run = Script.Run(script);
            Assert.That(
                run.Diagnostics.Where(diagnostic => diagnostic.Code == RunErrors.Internal.Id || diagnostic.Line < 1), Is.Empty, script);
            Assert.That(() => JsonDocument.Parse(run.ToJson()).Dispose(), Throws.Nothing, script);
        });
    }

    private static Gen<string> AnyOf(string[] texts) => Gen.Int[0, texts.Length - 1].Select(index => texts[index]);

    [GeneratedRegex(@"(\d+(\.\d+)?|\w+|\|>|->|&&|\.\.|[^\w ]) *")]
    private static partial Regex Token();
}
