using System.Globalization;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.KnownProblems;

/// <summary>A call of <c>sobol</c> or <c>shapley</c> whose answer is known.</summary>
/// <param name="Name">For a table.</param>
/// <param name="Model">The variables.</param>
/// <param name="Call">The call, without its closing bracket.</param>
/// <param name="Expected">The Shapley effects, or the first-order indices and then the totals, in the order of the inputs.</param>
internal sealed record KnownShares(string Name, string Model, string Call, params double[] Expected)
{
    // B has the correlation 0.6 with A, as has C with B. Their exponentials hide that they are Gaussian.
    private const string Chain = """
        let A ~ Normal(0, 1)
        let B ~ LogNormal(muLn = 0.6 * A, sigmaLn = 0.8)
        let C ~ LogNormal(muLn = 0.6 * ln B, sigmaLn = 0.8)
        let D ~ Normal(0, 1)
        """;

    private const string Normals = "let A, B, C ~ Normal(0, 1)";
    private const string ManyNormals = "let A ~ Normal(0, 1)\nlet W[1..100] ~ Normal(0, 1)";

    // The totals of the sum 10·A + W₁ + … + W₁₀₀, and its first-order indices and Shapley effects too.
    private static readonly double[] OfLongSum = [0.5, .. Enumerable.Repeat(0.005, 100)];

    /// <summary>
    /// Linear Gaussian models have closed forms. For an event on a plane, the variance that some inputs explain is a bivariate normal
    /// probability, by SciPy's <c>quad</c>. The other dependent pairs were summed with NumPy on grids of 3,000² or 2 × 20,000 cells.
    /// </summary>
    public static IReadOnlyList<KnownShares> All { get; } =
    [
        new("Ishigami", "let A, B, C ~ Uniform(-pi, pi)", "sobol(sin A + 7 * sin(B)^2 + 0.1 * C^4 * sin A",
            0.313905, 0.442411, 0, 0.557589, 0.442411, 0.243684),
        new("A mean of 1e12, and a discrete input", "let A ~ Normal(0, 1)\nlet N ~ Bernoulli(p = 0.3)", "sobol(1e12 + A + 2 * N",
            1 / 1.84, 0.84 / 1.84, 1 / 1.84, 0.84 / 1.84),

        // With v = exp(σ²) − 1 for each, the product's relative variance is (1 + v₁)(1 + v₂) − 1.
        new("A product of lognormals", Normals, "sobol(exp(0.8 * A + 0.4 * B)", 0.731498, 0.141579, 0.858421, 0.268502),
        new("101 inputs", ManyNormals, "sobol(10 * A + sum W", [.. OfLongSum, .. OfLongSum]),
        new("A plane at pf = 2.9e-7", Normals, "sobol(0.8 * A + 0.6 * B > 5", 0.015429, 0.000406, 0.999594, 0.984571),

        // Each mode's share of pf, as they hardly ever fail together.
        new("Three modes at pf = 1.2e-6", Normals, "sobol(A > 4.8 || B > 5 || C < -5.1",
            0.634761, 0.229357, 0.135882, 0.634761, 0.229357, 0.135882),
        new("Correlated normals", $"{Normals}\ncorr([A; B; C]) = [[1; 0.6; 0.36]; [0.6; 1; 0.6]; [0.36; 0.6; 1]]",
            "shapley(A - 2 * B + 3 * C", 0.08844, 0.13630, 0.77527),
        new("101 inputs, by sampled orders", ManyNormals, "shapley(10 * A + sum W", OfLongSum),

        // Of the variance of 19, the pair makes 7, of which A has 19/56.
        new("A correlated pair among eight", "let A, B ~ Normal(0, 1)\nlet W[1..6] ~ Normal(0, 1)\ncorr(A, B) = 0.5",
            "shapley(A + 2 * B + sqrt 2 * sum W", [0.125, 4.625 / 19, .. Enumerable.Repeat(2.0 / 19, 6)]),
        new("A chain of conditional laws", Chain, "shapley(A - 2 * ln B + 3 * ln C", 0.08844, 0.13630, 0.77527),
        new("A conditional law at pf = 2.9e-7", Chain, "shapley(A + 2 * ln B - D > 5 * sqrt 8.4", 0.25705, 0.43465, 0.30831),
        new("Clayton's copula", "let U, V ~ Uniform(0, 1)\ncopula(U, V) = Clayton(theta = 2)", "shapley(U + 2 * V", 0.40296, 0.59704),
        new("A discrete cause", "let N ~ Bernoulli(p = 0.3)\nlet X ~ Normal(2 * N, 1)", "shapley(3 * N + X", 0.49151, 0.50849),
        new("A correlated discrete input", "let N ~ Bernoulli(p = 0.3)\nlet X ~ Normal(0, 1)\ncorr(N, X, kind = \"normal\") = 0.7",
            "shapley(3 * N + X", 0.56722, 0.43278),

        // E[N | L] = L and E[L | N] = (2 + N)/2, with Var(L) = 2 and Var(N) = 4, so of Var(L + N) = 10 they explain 8 and 9.
        new("A count with a random mean", "let L ~ Gamma(shape = 2, scale = 1)\nlet N ~ Poisson(mean = L)", "shapley(L + N", 0.45, 0.55),
        new("A random bound", "let P ~ Uniform(0, 1)\nlet Q ~ Uniform(0, P)", "shapley(P + Q", 0.54151, 0.45849),
        new("A joint density", "let H, T ~ Joint(pdf = fun h t -> 35 - h - t, lower = [0; 0], upper = [20; 15])", "shapley(H + T",
            0.63892, 0.36108),
    ];

    /// <summary>Each index of a result with its interval, in the order of <see cref="Expected"/>.</summary>
    public static List<(double Value, Interval Ci95)> IndicesOf(VarianceResult result) => result switch
    {
        SobolResult { Converged: true } sobol =>
            [.. sobol.FirstOrder!.Values.Zip(sobol.FirstOrderCi95!.Values), .. sobol.Total!.Values.Zip(sobol.TotalCi95!.Values)],
        ShapleyResult { Converged: true } shapley => [.. shapley.Shares!.Values.Zip(shapley.SharesCi95!.Values)],
        _ => [],
    };

    public VarianceResult Run(int seed, string options = "")
    {
        var run = Script.Run(string.Create(CultureInfo.InvariantCulture, $"{Model}\n{Call}, seed = {seed}{options})"));
        return run.HasErrors ? throw new InvalidOperationException(string.Join('\n', run.Diagnostics)) : (VarianceResult)run.Results[0];
    }

    public override string ToString() => Name;
}
