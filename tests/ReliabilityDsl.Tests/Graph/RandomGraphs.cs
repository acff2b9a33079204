using CsCheck;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Tests.Graph;

/// <summary>Graphs of every operation, with nothing done to keep them smooth, finite or defined.</summary>
internal static class RandomGraphs
{
    public const int Dimension = 3;

    private static readonly double[] Constants = [0, 1, -1, 2, 0.5, -2.5, 3, 0.1, 9, -9];

    private static readonly Distribution[] Marginals =
    [
        Distribution.Create("LogNormal", ("mean", 2), ("cov", 0.4)),
        Distribution.Create("Gumbel", ("mean", 0), ("sd", 1)),
        Distribution.Create("Gamma", ("mean", 1), ("cov", 1.5)),
        Distribution.Create("Uniform", ("lower", -1), ("upper", 1)),
        Distribution.Create("Poisson", ("mean", 2)),
        Distribution.Create("Bernoulli", ("p", 0.3)),
    ];

    private static readonly Op[] Operators = [.. Enum.GetValues<Op>().Except([Op.Constant, Op.Input, Op.Symbol])];

    public static Gen<Node> Any { get; } = Gen.Int[0, 9_999].Array[4].Array[1, 7].Select(Build);

    private static Node Build(int[][] steps)
    {
        var graph = new GraphBuilder();
        List<Node> nodes = [.. Enumerable.Range(0, Dimension).Select(graph.Input)];
        foreach (var step in steps)
        {
            // The newest node is always used, so that no step is wasted. Arithmetic comes up as often as all the rest.
            var newest = nodes[^1];
            var other = step[1] % 3 == 0 ? graph.Constant(Constants[step[2] % Constants.Length]) : nodes[step[2] % nodes.Count];
            var (a, b) = step[3] % 2 == 0 ? (newest, other) : (other, newest);
            var op = step[0] % 3 == 0 ? (Op)((int)Op.Add + (step[0] / 3 % 4)) : Operators[step[0] / 3 % Operators.Length];
            nodes.Add(op switch
            {
                Op.Select => graph.Select(nodes[step[1] % nodes.Count], a, b),
                Op.Dot => graph.Dot([1, -2, 0.5, 0.3, -1], [a, b, nodes[0], nodes[1], nodes[2]]),
                Op.Call => graph.Call(ParameterGuard.Positive, newest),
                >= Op.Add => graph.Apply(op, a, b),
                _ => graph.Apply(op, newest),
            });
            if (step[3] % 5 == 0)
                nodes.Insert(Dimension, graph.Call(new MarginalMap(Marginals[step[1] % Marginals.Length]), nodes[step[2] % Dimension]));
        }

        return nodes[^1];
    }
}
