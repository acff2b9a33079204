using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Binding;

/// <summary>The values of some nodes with every variable at its median, given those that it depends on.</summary>
internal sealed class MedianValues(Invocation call)
{
    // Longer chains of conditional variables are not followed.
    private const int DeepestChain = 50;

    private readonly GraphBuilder scratch = new();
    private readonly Dictionary<RandomVariable, Node?> medians = [];

    /// <summary>NaN for what is not known yet, such as a result or a run of an external model.</summary>
    public static double[] Of(Invocation call, IReadOnlyList<Node> nodes) => new MedianValues(call).Values(nodes, depth: 0);

    private double[] Values(IReadOnlyList<Node> nodes, int depth)
    {
        var random = nodes.Where(node => !node.IsConstant).Distinct().ToList();
        call.Expansion.Spend(GraphWalk.InOrder(random).Count, call.Span);
        var folded = scratch.Substitute(random, node => node.Symbol is RandomVariable variable ? Median(variable, depth) : null);
        var images = random.Zip(folded).ToDictionary();
        return [.. nodes.Select(node => images.GetValueOrDefault(node, node)).Select(node => node.IsConstant ? node.Value : double.NaN)];
    }

    private Node? Median(RandomVariable variable, int depth)
    {
        if (medians.TryGetValue(variable, out var known) || depth > DeepestChain)
            return known;
        var distribution = variable.Law.Fixed;
        if (distribution is null && Values(variable.Law.Operands, depth + 1) is var operands && !operands.Any(double.IsNaN))
            distribution = variable.Law.Given(operands);
        return medians[variable] = distribution is null ? null : scratch.Constant(distribution.Quantile(0.5));
    }
}
