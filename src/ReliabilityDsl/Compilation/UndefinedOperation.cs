using ReliabilityDsl.Graph;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Compilation;

/// <summary>An operation that gave NaN from operands that were numbers.</summary>
internal sealed record UndefinedOperation(Node Node, double[] Operands)
{
    /// <summary>For a message: "sqrt of -0.31 (`sqrt X`, line 2)".</summary>
    public override string ToString()
    {
        var what = Node.Op == Op.Call ? Node.Function.Describe(Operands) : Describe(Node.Op, Operands);
        return Node.Span.Source is null ? what : $"{what} (`{Node.Span.Excerpt}`, line {Words.Count(Node.Span.Line)})";
    }

    public static string Describe(Op op, IReadOnlyList<double> operands)
    {
        var numbers = operands.Select(operand => Words.Number(operand, 4)).ToList();
        return op switch
        {
            Op.Constant => "a constant that is not a number",
            Op.Add => $"{numbers[0]} + {numbers[1]}",
            Op.Subtract => $"{numbers[0]} - {numbers[1]}",
            Op.Multiply or Op.Scale => $"{numbers[0]} * {numbers[1]}",
            Op.Divide => $"{numbers[0]} / {numbers[1]}",
            Op.Power when operands[1] == 0.5 => $"sqrt of {numbers[0]}",
            Op.Power => $"({numbers[0]})^{numbers[1]}",
            Op.Dot => "a sum of opposite infinities",
            Op.Log => $"ln of {numbers[0]}",
            Op.InvPhi => $"invPhi of {numbers[0]}",
            _ => $"{op.ToString().ToLowerInvariant()} of {Words.List(numbers)}",
        };
    }
}
