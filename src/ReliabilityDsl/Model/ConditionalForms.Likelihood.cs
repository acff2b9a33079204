using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model;

/// <summary>Builds Σ ln f(xᵢ | operands) as a graph; null for values that the formula does not suit.</summary>
internal delegate Node? LikelihoodFormula(GraphBuilder graph, Node[] operands, double[] values);

// The likelihoods that are a formula in a few sums over the data, and so cost the same for one value as for thousands.
internal sealed partial class ConditionalForms
{
    public static LikelihoodFormula? FindLikelihood(DistributionFamily family, IReadOnlyList<string> names)
    {
        var forms = family.StandardForms;
        if (forms.HasFlag(StandardForms.Normal) && names.Contains("mean"))
            return Formula((form, values) => form.OfNormal(form.given["mean"], form.Sd, values));
        if (forms.HasFlag(StandardForms.ExpOfNormal) && !names.Contains("shift"))
            return Formula((form, values) => form.OfLogNormal(values));
        if (forms.HasFlag(StandardForms.Indicator))
            return Formula((form, values) => form.OfIndicator(values));
        return null;

        LikelihoodFormula Formula(Func<ConditionalForms, double[], Node?> formula) =>
            (graph, operands, values) => formula(new(graph, names, operands), values);
    }

    // ln L = −n·ln(σ√2π) − [Σ(xᵢ − x̄)² + n·(x̄ − μ)²]/(2σ²)
    private Node OfNormal(Node mu, Node spread, double[] values)
    {
        var n = values.Length;
        var average = values.Average();
        var scatter = Math.Sqrt(values.Sum(x => (x - average) * (x - average)));
        var sigma = Positive(spread);
        var offset = graph.Divide(graph.Add(mu, -average), sigma);
        var within = scatter > 0 ? graph.Divide(graph.Constant(scatter), sigma) : graph.Constant(0);
        Node[] terms = [graph.Apply(Op.Log, sigma), graph.Multiply(within, within), graph.Multiply(offset, offset)];
        return graph.Add(graph.Dot([-n, -0.5, -0.5 * n], terms), -n * Special.LogSqrtTwoPi);
    }

    // That of the logarithms, less Σ ln xᵢ.
    private Node? OfLogNormal(double[] values)
    {
        if (!Array.TrueForAll(values, x => x > 0))
            return null;
        var logs = Array.ConvertAll(values, Math.Log);
        var sigma = SigmaLn();
        var mu = given.GetValueOrDefault("muLn") ?? graph.Apply(Op.Log, Centre);
        if (given.ContainsKey("mean"))
            mu = graph.Subtract(mu, graph.Multiply(0.5, graph.Multiply(sigma, sigma)));
        return graph.Add(OfNormal(mu, sigma, logs), -logs.Sum());
    }

    // ln L = k·ln p + (n − k)·ln(1 − p), for k ones.
    private Node? OfIndicator(double[] values)
    {
        if (!Array.TrueForAll(values, x => x is 0 or 1))
            return null;
        var p = given["p"];
        var complement = graph.Subtract(graph.Constant(1), p);
        var ones = values.Sum();
        Node[] logs = [graph.Call(LogOfProbability.Instance, p), graph.Call(LogOfProbability.Instance, complement)];
        return graph.Dot([ones, values.Length - ones], logs);
    }
}
