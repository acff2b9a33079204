using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Graph;

/// <summary>An operation with several results that are computed together, such as the unknowns of a linear system.</summary>
/// <remarks>
/// <see cref="GraphBuilder.CallAll"/> makes one <i>joint call</i>, which has the operands and no value of its own, and for each result
/// a call of a <see cref="PickedResult"/>, whose one operand is the joint call. Nothing else may have a joint call as an operand. Code
/// that knows nothing of this sees calls that claim nothing, and may walk and rebuild them like any others.
/// </remarks>
internal abstract class MultiFunction : GraphFunction
{
    public abstract int ResultCount { get; }

    /// <summary>Writes every result; NaN for one that is undefined.</summary>
    public abstract void Evaluate(ReadOnlySpan<double> arguments, Span<double> results);

    /// <summary>
    /// For each operand x, Σ adjoints[i] · ∂results[i]/∂x as a graph; null for 0. Where every adjoint is 0 it must be 0 too, though
    /// the call be undefined, as <see cref="Op.Scale"/> is: that keeps a branch that was not taken out of a derivative.
    /// </summary>
    /// <param name="graph">Makes the nodes.</param>
    /// <param name="call">The joint call, with its <see cref="Node.Operands"/> and <see cref="Node.Results"/>.</param>
    /// <param name="adjoints">One for each result; the constant 0 for one that is not used.</param>
    /// <param name="wanted">Which operands are asked for. The answer for the others is ignored.</param>
    public abstract Node?[] Adjoint(GraphBuilder graph, Node call, Node[] adjoints, bool[] wanted);

    /// <summary>As <see cref="GraphFunction.Enclose"/>, for every result.</summary>
    public virtual void Enclose(ReadOnlySpan<Enclosure> arguments, Span<Enclosure> results) => results.Fill(Enclosure.Unknown);

    public sealed override double Evaluate(ReadOnlySpan<double> arguments) => double.NaN;

    public sealed override Enclosure Enclose(ReadOnlySpan<Enclosure> arguments) => Enclosure.Unknown;
}

/// <summary>Takes one result of a joint call. Whatever evaluates a graph reads it from that call, so it computes nothing itself.</summary>
internal sealed class PickedResult(MultiFunction owner, int index) : GraphFunction
{
    public int Index => index;

    public override string Name => owner.Name;

    public override bool IsExpensive => owner.IsExpensive;

    public override double? Work => 0;

    public override double Evaluate(ReadOnlySpan<double> arguments) => double.NaN;
}
