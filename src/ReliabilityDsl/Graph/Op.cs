namespace ReliabilityDsl.Graph;

/// <summary>
/// The scalar operations. A condition is a number too, its <i>margin</i>, and holds where that is below zero:
/// <c>a &lt; b</c> is <c>a − b</c>. So every condition has a slope, and a limit state is a condition as it stands.
/// </summary>
internal enum Op : byte
{
    // Leaves.
    Constant,

    /// <summary>Argument <see cref="Node.Index"/> of a compiled program; in a limit state, a standard normal coordinate.</summary>
    Input,

    /// <summary>Stands for something outside the graph, <see cref="Node.Symbol"/>, and is replaced before compiling.</summary>
    Symbol,

    // One operand.
    Negate, Abs, Sqrt, Exp, Log, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Floor, Ceiling, Sign, Erf, Gamma, Phi, InvPhi,

    // Two operands.
    Add, Subtract, Multiply, Divide, Power, Atan2,

    /// <summary>Undefined (NaN) if either operand is.</summary>
    Min,

    /// <summary>Undefined (NaN) if either operand is.</summary>
    Max,

    /// <summary>"Or" of margins, a series system: the smaller. An operand below zero settles it though the other be undefined.</summary>
    Any,

    /// <summary>
    /// "And" of margins, a parallel system: the larger. An operand at or above zero settles it though the other be undefined.
    /// </summary>
    All,

    /// <summary>a·b, but 0 where either is 0, whatever the other is. It keeps a branch that was not taken out of a derivative.</summary>
    Scale,

    /// <summary>Operands (m, a, b): a where m &lt; 0, b where m ≥ 0, undefined where m is.</summary>
    Select,

    /// <summary>Σ <see cref="Node.Weights"/>[i] · operand i.</summary>
    Dot,

    /// <summary><see cref="Node.Function"/> of the operands. For one with several results, see <see cref="MultiFunction"/>.</summary>
    Call,
}
