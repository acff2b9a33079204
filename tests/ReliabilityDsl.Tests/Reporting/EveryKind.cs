namespace ReliabilityDsl.Tests.Reporting;

/// <summary>One small run with every kind of result and of figure, shared by the tests of the report and of the JSON.</summary>
internal static class EveryKind
{
    public const string Hostile = "</pre></svg><script>document.title='run'</script><img src=x>&amp;";

    private const string Text = $"""
        // {Hostile}
        let a = 60<in^2>
        let Y ~ Weibull(mean = 38<ksi>, cov = 15%)
        let A ~ Normal(mean = a, cov = 10%)
        let Q ~ Gumbel(mean = 1200<kip>, cov = 20%)
        let D ~ fit(Normal, [181; 205; 170; 222; 199; 213; 190; 231] * 1<kip>)
        let N ~ Poisson(mean = 2)
        let T ~ LogNormal(muLn = 0.1 * N, sigmaLn = 0.3)
        let U[1..2] ~ Normal(0, 1)
        corr(Q, D) = 0.2
        copula(U[1], U[2]) = Frank(theta = 1)
        let g = Y * A - Q - D
        let frame = series [4.5 - U[1]; 4.6 + U[2] - 0.01 * U[1]^2]
        let first = form g
        let second = sorm g
        let meanValue = fosm g
        let sampled = mcs(g, samples = 2e4)
        let sized = design(g, vary = a, beta = 2.5)
        let swept = sweep(g, vary = a, over = [50; 70; 90] * 1<in^2>)
        let sensitive = sensitivity(g, to = [a])
        let partial = factors(g, characteristic = [(Y, 5%)])
        let system = form frame
        let solved = solve(frame, cov = 10%)
        let levels = subset(frame, cov = 20%)
        let weighted = importance(frame, cov = 10%)
        let lines = line(frame, cov = 10%)
        let learned = kriging(3 - U[1] - 0.5 * U[2])
        let spread = simulate([T; Q], samples = 5000)
        let indices = sobol(g, groups = [Q; D], samples = 1e4)
        let effects = shapley(g, samples = 1e4)
        let curve = contour([Q; D], beta = 3, points = 24)
        let surface = contour([Y; Q; D], beta = 3, points = 32)
        let slopes = sensitivity(frame, method = "sampling", samples = 1e5)
        let mixed = form(T > 3)
        let single = form(Q > 2000<kip>)
        let long = fosm(max(1.2345 * (Y * A - Q - D) * (1.0001 + 0.0001 * U[1]) *
            (1.0002 + 0.0002 * U[2]) * (1.0003 + 0.0003 * U[1]) / 1.2345, g))
        let unseen = mcs(Q > 9000<kip>, samples = 1000)
        let stopped = form(g, maxIterations = 1)
        print "{Hostile}"
        check first.beta > 3
        """;

    public static RunResult Run { get; } = Scripts.Run(Text);
}
