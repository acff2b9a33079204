namespace ReliabilityDsl.Benchmarks.Kriging;

/// <summary>A script that defines g, with its exact pf.</summary>
internal sealed record KrigingProblem(string Name, string Script, double Pf, int? Samples = null);

/// <summary>Problems with known answers: closed forms, or one-dimensional quadrature by SciPy, unless another source is named.</summary>
internal static class KrigingProblems
{
    private const string Two = "let x ~ Normal(0, 1)\nlet y ~ Normal(0, 1)\n";
    private const string Ten = "let X[1..10] ~ Normal(0, 1)\n";

    public static IReadOnlyList<KrigingProblem> All =>
    [
        // Two-dimensional quadrature, as are the other problems from otbenchmark (RP…).
        new("four-branch",
            Two + "let g = min(3 + 0.1*(x-y)^2 - (x+y)/sqrt 2, 3 + 0.1*(x-y)^2 + (x+y)/sqrt 2, x - y + 7/sqrt 2, y - x + 7/sqrt 2)",
            2.222795064e-3, 150),
        new("cable", """
            let Y ~ Weibull(mean = 38, cov = 15%)
            let A ~ Normal(mean = 60, cov = 10%)
            let Q ~ Gumbel(mean = 1200, cov = 20%)
            let D ~ Normal(mean = 200, cov = 10%)
            corr(Q, D) = 0.2
            let g = Y * A - Q - D
            """, 0.03848380574, 60),
        new("product-RP28", "let x ~ Normal(78064, 11710)\nlet y ~ Normal(0.0104, 0.00156)\nlet g = x * y - 146.14", 1.453294655e-7),
        new("ripples-RP53", "let x ~ Normal(1.5, 1)\nlet y ~ Normal(2.5, 1)\nlet g = sin(5*x/2) + 2 - (x^2 + 4)*(y - 1)/20", 0.03132048569),
        new("corner-RP25", Two + "let g = max(x^2 - 8*y + 16, -16*x + y + 32)", 4.148496204e-5),
        new("misleading-RP110", Two + "let g = min((if x <= 3.5 then 0.85 - 0.1*x else 4 - x), (if y <= 2 then 2.3 - y else 0.5 - 0.1*y))",
            3.195788433e-5),
        new("saddle-RP75", Two + "let g = 3 - x * y", 9.819298722e-3),
        new("island", Two + "let g = (x - 2.4)^2 + (y - 3.2)^2 - 1", 5.899491444e-4),
        new("jump", Two + "let g = 5 - y - 3 * floor(Phi(x - 2) + 0.5)", 5.178486e-4),
        new("discrete", "let n ~ Poisson(mean = 3)\nlet R ~ Normal(10, 1)\nlet g = R - n", 1.304632088e-3),
        new("parallel-3", "let X[1..3] ~ Normal(0, 1)\nlet g = 2 - min X", 1.177475175e-5),
        new("sphere-6", "let X[1..6] ~ Normal(0, 1)\nlet g = 25 - sum [for x in X -> x^2]", 3.414545969e-4),
        new("weakest-of-8", "let X[1..8] ~ Normal(0, 1)\nlet g = 3.5 + min X", 1.859518081e-3),
        new("lognormal-10", "let X[1..10] ~ LogNormal(muLn = 0, sigmaLn = 0.1)\nlet g = exp(0.45 * sqrt 10) - product X", 3.397673125e-6),
        new("exponential-10", "let X[1..10] ~ Exponential(mean = 1)\nlet g = 25 - sum X", 2.214766382e-4),
        new("paraboloid-10", Ten + "let g = 4 - X[1] - 0.05 * sum [for i in 2..10 -> X[i]^2]", 2.764276118e-4),
        new("two-planes-10", Ten + "let g = min(4 - sum [for i in 1..5 -> X[i]] / sqrt 5, 4.2 + sum [for i in 6..10 -> X[i]] / sqrt 5)",
            4.501656817e-5),
        new("two-scales-10", Ten +
            "let g = min(3.7 - sum [for i in 1..5 -> X[i]] / sqrt 5, 100 * (3.5 + sum [for i in 6..10 -> X[i]] / sqrt 5))", 3.404037352e-4),
    ];
}
