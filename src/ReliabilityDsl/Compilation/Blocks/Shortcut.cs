using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>A <see cref="GraphFunction"/> that can be written in the graph's own operations for all but extreme arguments.</summary>
internal interface IHasShortcut
{
    /// <summary>The function to about eleven digits, and NaN where this form cannot give them. Blocks of samples use it.</summary>
    Node Shortcut(GraphBuilder graph, Node[] operands);
}

/// <summary>Of (shortcut, operands): the shortcut's value, and the function's own where that is NaN.</summary>
internal sealed class MendedShortcut(GraphFunction function) : GraphFunction, IBlockFunction
{
    public override string Name => function.Name;

    public override double Evaluate(ReadOnlySpan<double> arguments) => double.IsNaN(arguments[0]) ? function.Evaluate(arguments[1..]) : arguments[0];

    public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        arguments[0].Span[..results.Length].CopyTo(results);
        if (Simd.VectorPath.Best.Count(results).Undefined == 0)
            return;
        Span<double> point = stackalloc double[arguments.Length - 1];
        for (var lane = 0; lane < results.Length; lane++)
        {
            if (!double.IsNaN(results[lane]))
                continue;
            for (var i = 0; i < point.Length; i++)
                point[i] = arguments[i + 1].Span[lane];
            results[lane] = function.Evaluate(point);
        }
    }
}

/// <summary>Parts for writing shortcuts.</summary>
internal static class ShortcutParts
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
