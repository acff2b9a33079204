using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>The limit state as the script wrote it: g(x), over the variables' own values in SI.</summary>
internal static class PhysicalSpace
{
    public static LimitState LimitState(Problem problem)
    {
        var (graph, positions) = (new GraphBuilder(), Influence.Positions(problem));
        var root = graph.Substitute(problem.Subject.Node, node => node.Symbol is not RandomVariable variable ? null
            : positions.TryGetValue(variable, out var position) ? graph.Input(position) : problem.Space.Express([node])[0]);
        return new LimitState(root, problem.Dimension);
    }
}
