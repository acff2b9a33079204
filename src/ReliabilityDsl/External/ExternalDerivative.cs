using ReliabilityDsl.Graph;

namespace ReliabilityDsl.External;

/// <summary>
/// ∂y/∂x[<paramref name="first"/>], or its derivative by x[<paramref name="second"/>], of an external output y. Its operands are the
/// inputs x and then their spreads. Whichever derivative is asked for first runs the whole stencil, and the others find it in the journal.
/// </summary>
internal sealed class ExternalDerivative(ExternalOutput output, int first, int? second) : GraphFunction
{
    public override string Name => $"the slope of {output.Name}";

    public override bool IsExpensive => true;

    private (ExternalOutput, int, int?) Identity => (output, first, second);

    public override double Evaluate(ReadOnlySpan<double> arguments)
    {
        var count = arguments.Length / 2;
        var stencil = new Stencil(output, arguments[..count].ToArray(), arguments[count..].ToArray(), isSecondOrder: second is not null);
        return second is { } other ? stencil.Curvature(first, other) : stencil.Slope(first);
    }

    // The spreads only choose the steps, so nothing depends on them.
    public override Node Partial(GraphBuilder graph, Node call, int operand) =>
        operand >= call.Operands.Length / 2 ? graph.Constant(0)
        : second is null ? graph.Call(new ExternalDerivative(output, Math.Min(first, operand), Math.Max(first, operand)), call.Operands)
        : base.Partial(graph, call, operand);

    public override bool Equals(object? obj) => obj is ExternalDerivative other && other.Identity.Equals(Identity);

    public override int GetHashCode() => Identity.GetHashCode();
}
