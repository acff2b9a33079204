using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.FirstOrder;

/// <summary>The models that the tests of FORM and of what is built on it share.</summary>
internal static class Models
{
    public const string Cable = """
        let Y ~ Weibull(mean = 38, cov = 15%)
        let A ~ Normal(mean = 60, cov = 10%)
        let Q ~ Gumbel(mean = 1200, cov = 20%)
        let D ~ Normal(mean = 200, cov = 10%)
        corr(Q, D) = 0.2
        let g = Y * A - Q - D
        """;

    /// <summary>ln g's terms are normal, so β is <see cref="LogNormalBeta"/>.</summary>
    public const string LogNormalCable = """
        let a = 50
        let load = 1200
        let Y ~ LogNormal(mean = 38, cov = 15%)
        let A ~ LogNormal(mean = a, cov = 10%)
        let g = Y * A - load
        """;

    public const string Plane = "let x ~ Normal(0, 1)\nlet y ~ Normal(0, 1)";

    /// <summary>The sd of ln(Y·A).</summary>
    public static double LogSd { get; } = Math.Sqrt(Math.Log(1.0225 * 1.01));

    public static double LogNormalBeta(double a) => (Math.Log(38 * a / 1200) - (LogSd * LogSd / 2)) / LogSd;

    public static double Phi(double z) => MathNet.Numerics.Distributions.Normal.CDF(0, 1, z);

    /// <summary>The result of one analysis of a model.</summary>
    public static T Analyse<T>(string model, string call, RunOptions? options = null)
        where T : AnalysisResult => (T)Scripts.Run($"{model}\nlet r = {call}", options)["r"];

    public static IEnumerable<string> Codes(this AnalysisResult result) => result.Warnings.Select(warning => warning.Code);
}
