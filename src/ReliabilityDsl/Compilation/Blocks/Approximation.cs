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
