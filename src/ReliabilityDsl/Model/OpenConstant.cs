using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>The symbol for a number that is left open as a script is bound, and given at run time.</summary>
/// <param name="Index">Its place among the values that will be given.</param>
internal sealed record OpenConstant(int Index)
{
    /// <summary>
    /// The value at which to find Nataf's correlations for variables that depend on it. They hold at other values only where it
    /// just moves or stretches those variables, so whoever gives one must check that. Without it such variables cannot be correlated.
    /// </summary>
    public double? Typical { get; init; }

    /// <summary>The law at the typical values, if it depends on nothing else; otherwise the law itself.</summary>
    public static Law Settle(Law law)
    {
        if (law.Operands.Length == 0)
            return law;
        var graph = new GraphBuilder();
        var operands = graph.Substitute(law.Operands, node => node.Symbol is OpenConstant { Typical: { } x } ? graph.Constant(x) : null);
        var isSettled = Array.TrueForAll(operands, operand => operand.IsConstant);
        return isSettled && law.Given(Array.ConvertAll(operands, operand => operand.Value)) is { } settled ? new FixedLaw(settled) : law;
    }
}
