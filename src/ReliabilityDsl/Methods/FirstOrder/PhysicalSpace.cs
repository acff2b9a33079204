using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>The limit state as the script wrote it: g(x), over the variables' own values in SI.</summary>
internal static class PhysicalSpace
{
    public static LimitState LimitState(Problem problem)
    {
        var graph = new GraphBuilder();
        var positions = ImportanceVector.Positions(problem);
        return new LimitState(graph.Substitute(problem.Subject.Node, Replacement), problem.Dimension);

        // A variable that has no coordinate is a constant.
        Node? Replacement(Node node)
        {
            if (node.Symbol is not RandomVariable variable)
                return null;
            return positions.TryGetValue(variable, out var position) ? graph.Input(position) : problem.Space.Express([node])[0];
        }
    }
}
