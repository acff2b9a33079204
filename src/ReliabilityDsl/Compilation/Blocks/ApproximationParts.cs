using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>Parts for writing approximations.</summary>
internal static class ApproximationParts
{
    // Below this the plain formulas would lose more than two digits, and a few terms of the series lose none.
    private const double Small = 0.01;

    public static Node Expm1(this GraphBuilder graph, Node x) =>
        NearZero(graph, x, [1, 1 / 2.0, 1 / 6.0, 1 / 24.0, 1 / 120.0, 1 / 720.0], graph.Add(graph.Apply(Op.Exp, x), -1));

    public static Node Log1p(this GraphBuilder graph, Node x) =>
        NearZero(graph, x, [1, -1 / 2.0, 1 / 3.0, -1 / 4.0, 1 / 5.0, -1 / 6.0, 1 / 7.0], graph.Apply(Op.Log, graph.Add(x, 1)));

    /// <summary>The value where the margin is below zero, and NaN elsewhere.</summary>
    public static Node Where(this GraphBuilder graph, Node margin, Node value) => graph.Select(margin, value, graph.Constant(double.NaN));

    /// <summary>A smooth function of an operand within some tens of 0, as a call that blocks of samples read from a table.</summary>
    public static GraphFunction Tabulated(string name, Func<double, double> function) => new SmoothMap(name, function);

    private static Node NearZero(GraphBuilder graph, Node x, double[] series, Node elsewhere)
    {
        var sum = graph.Constant(0);
        for (var power = series.Length; power > 0; power--)
            sum = graph.Multiply(graph.Add(sum, series[power - 1]), x);
        return graph.Select(graph.Add(graph.Apply(Op.Abs, x), -Small), sum, elsewhere);
    }

    private sealed class SmoothMap(string name, Func<double, double> function) : GraphFunction
    {
        public override string Name => name;

        public override bool IsMapOfStandardNormal => true;

        public override double Evaluate(ReadOnlySpan<double> arguments) => double.IsNaN(arguments[0]) ? double.NaN : function(arguments[0]);
    }
}
