using ReliabilityDsl.Caching;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Graph;

/// <summary>
/// An operation that is not built from the others: a marginal's map from standard normal space, an implicit root, an external model.
/// It is pure and thread-safe, and gives NaN where it is undefined.
/// </summary>
internal abstract class GraphFunction
{
    /// <summary>What to call it in a message.</summary>
    public abstract string Name { get; }

    /// <summary>Whether one evaluation costs so much that methods must count them. Such a call is never folded into a constant.</summary>
    public virtual bool IsExpensive => false;

    /// <summary>Whether a call that does not depend on the argument of an integral or a root must stay outside it, whole.</summary>
    public virtual bool StaysWhole => IsExpensive;

    /// <summary>Whether this is a smooth, fixed function of one standard normal operand, which the vector path may tabulate.</summary>
    public virtual bool IsMapOfStandardNormal => false;

    /// <summary>Whether this is a rising step function of one standard normal operand.</summary>
    public virtual bool IsStaircase => false;

    /// <summary>
    /// About the nanoseconds that one sample takes in a block, where that is far from the usual. Budgets of work go by it.
    /// </summary>
    public virtual double? Work => null;

    /// <summary>What higher layers have worked out from it, such as its table.</summary>
    public Memo Derived { get; } = new();

    /// <summary>1 if this is a convex function of one operand, −1 if it is a concave one; 0 if neither is known.</summary>
    public virtual int Convexity => 0;

    /// <summary>1 if it never falls as this operand rises, −1 if it never rises; 0 if neither is known.</summary>
    public virtual int Trend(int operand) => 0;

    /// <summary>For a message about a call that is undefined at these arguments.</summary>
    public virtual string Describe(IReadOnlyList<double> arguments) =>
        $"{Name} at {Words.List(arguments.Select(argument => Words.Number(argument, 4)))}";

    public abstract double Evaluate(ReadOnlySpan<double> arguments);

    /// <summary>
    /// An interval that is certain to hold its value wherever it has one, for arguments within their own. Proofs rest on it, so by
    /// default it is <see cref="Enclosure.Unknown"/>, which says that no narrower arguments would help.
    /// An argument's enclosure may be empty or unbounded.
    /// </summary>
    public virtual Enclosure Enclose(ReadOnlySpan<Enclosure> arguments) => Enclosure.Unknown;

    /// <summary>∂<paramref name="call"/>/∂(its operand), as a graph. By default a central difference of fourth order.</summary>
    public virtual Node Partial(GraphBuilder graph, Node call, int operand) =>
        graph.Call(new DifferenceQuotient(this, operand), call.Operands);
}

/// <summary>A <see cref="GraphFunction"/> that does better on a block of samples than one at a time.</summary>
internal interface IBlockFunction
{
    /// <summary>Fills <paramref name="results"/>; each argument is a column at least as long.</summary>
    void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results);
}
