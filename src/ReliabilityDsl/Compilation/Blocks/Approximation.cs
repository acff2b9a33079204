using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>A <see cref="GraphFunction"/> that can be written in the graph's own operations for all but extreme arguments.</summary>
internal interface IHasApproximation
{
    /// <summary>The function to about eleven digits, and NaN where this form cannot give them. Blocks of samples use it.</summary>
    Node Approximation(GraphBuilder graph, Node[] operands);
}

/// <summary>Of (approximation, operands): the approximation's value, and the function's own where that is NaN.</summary>
internal sealed class ApproximationWithFallback(GraphFunction function) : GraphFunction, IBlockFunction
{
    public override string Name => function.Name;

    public override double Evaluate(ReadOnlySpan<double> arguments) =>
        double.IsNaN(arguments[0]) ? function.Evaluate(arguments[1..]) : arguments[0];

    public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        arguments[0].Span[..results.Length].CopyTo(results);
        function.FillUndefined(arguments[1..], results);
    }
}

/// <summary>The way out for a block's quick form of a function, where that gives NaN.</summary>
internal static class ScalarFallback
{
    /// <summary>Evaluates the function, one sample at a time, in the lanes whose result is NaN.</summary>
    public static void FillUndefined(this GraphFunction function, ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        if (Simd.VectorPath.Best.Count(results).Undefined == 0)
            return;
        var point = new double[arguments.Length];
        for (var lane = 0; lane < results.Length; lane++)
        {
            if (!double.IsNaN(results[lane]))
                continue;
            for (var i = 0; i < point.Length; i++)
                point[i] = arguments[i].Span[lane];
            results[lane] = function.Evaluate(point);
        }
    }
}
