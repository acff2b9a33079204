using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Methods.Logic;

/// <summary>Bounds on the values of a node, by interval arithmetic.</summary>
/// <param name="Low">No value is below this.</param>
/// <param name="High">No value is above this.</param>
/// <param name="IsDefined">Whether it is a number with probability 1.</param>
/// <param name="AvoidsZero">Whether it is other than 0 with probability 1, though 0 be one of the bounds.</param>
internal readonly record struct Bounds(double Low, double High, bool IsDefined = true, bool AvoidsZero = false)
{
    private static readonly Bounds Line = new(double.NegativeInfinity, double.PositiveInfinity);
    private static readonly Bounds Unknown = Line with { IsDefined = false };

    /// <summary>1 if it is never negative, −1 if it is never positive, else 0.</summary>
    public int WeakSign => !IsDefined ? 0 : Low >= 0 ? 1 : High <= 0 ? -1 : 0;

    /// <summary>1 if it is always positive, −1 if it is always negative, else 0.</summary>
    public int Sign => AvoidsZero || Low > 0 || High < 0 ? WeakSign : 0;

    public Bounds Negated => this with { Low = -High, High = -Low };

    public Bounds Hull(Bounds other) =>
        new(Math.Min(Low, other.Low), Math.Max(High, other.High), IsDefined && other.IsDefined, Sign * other.Sign != 0);

    /// <summary>The bounds of a node from those of its operands.</summary>
    public static Bounds Of(Node node, Func<Node, Bounds> of)
    {
        if (!Array.TrueForAll(node.Operands, operand => of(operand).IsDefined))
            return Unknown;
        var a = node.Operands.Length > 0 ? of(node[0]) : default;
        var b = node.Operands.Length > 1 ? of(node[1]) : default;
        var bounds = node.Op switch
        {
            Op.Constant => new Bounds(node.Value, node.Value),
            Op.Input or Op.Tan => Line with { AvoidsZero = node.Op == Op.Input },
            Op.Negate => a.Negated,
            Op.Abs => a.Magnitude(),
            Op.Exp => a.Rising(node.Op) with { AvoidsZero = true },
            Op.Sqrt or Op.Log when a.Low >= 0 => a.Rising(node.Op) with { AvoidsZero = node.Op == Op.Sqrt && a.Sign > 0 },
            Op.Atan or Op.Sinh or Op.Tanh or Op.Floor or Op.Ceiling or Op.Sign or Op.Erf or Op.Phi => a.Rising(node.Op),
            Op.Cosh => a.Magnitude().Rising(node.Op),
            Op.Sin or Op.Cos => new Bounds(-1, 1),
            Op.Add => a.Plus(b),
            Op.Subtract => a.Plus(b.Negated),
            Op.Multiply => node[0] == node[1] ? a.Magnitude().Times(a.Magnitude()) : a.Times(b),
            Op.Divide when b.Sign != 0 => a.Times(b.Reciprocal()),
            Op.Power when a.Sign > 0 || (a.Low >= 0 && b.Low > 0) =>
                a.Rising(Op.Log).Times(b).Rising(Op.Exp).Widened() with { AvoidsZero = a.Sign > 0 },
            Op.Min or Op.Any => a.Hull(b) with { High = Math.Min(a.High, b.High) },
            Op.Max or Op.All => a.Hull(b) with { Low = Math.Max(a.Low, b.Low) },
            Op.Select => b.Hull(of(node[2])),
            Op.Dot =>
                node.Operands.Select((term, i) => of(term).Times(new(node.Weights[i], node.Weights[i]))).Aggregate((x, y) => x.Plus(y)),
            Op.Call when node.Function is MarginalMap { Distribution: var law } => new Bounds(law.Lower, law.Upper, true, !law.IsDiscrete),
            _ => Unknown,
        };
        return bounds.Low <= bounds.High ? bounds : Unknown;
    }

    private Bounds Rising(Op op) => new(Operations.Apply(op, Low, 0), Operations.Apply(op, High, 0));

    private Bounds Magnitude() => WeakSign > 0 ? this : WeakSign < 0 ? Negated : this with { Low = 0, High = Math.Max(-Low, High) };

    private Bounds Reciprocal() => Sign > 0 ? new(1 / High, 1 / Math.Abs(Low), true, true) : Negated.Reciprocal().Negated;

    // exp(b·ln a) rounds otherwise than the power itself.
    private Bounds Widened() => new(Low * (1 - 1e-12), High * (1 + 1e-12));

    private Bounds Plus(Bounds other) =>
        new(Low + other.Low, High + other.High, true, WeakSign * other.WeakSign > 0 && Sign + other.Sign != 0);

    private Bounds Times(Bounds other)
    {
        var p = Product(Low, other.Low);
        var q = Product(Low, other.High);
        var r = Product(High, other.Low);
        var s = Product(High, other.High);
        return new(Math.Min(Math.Min(p, q), Math.Min(r, s)), Math.Max(Math.Max(p, q), Math.Max(r, s)), true, Sign * other.Sign != 0);

        static double Product(double x, double y) => x == 0 || y == 0 ? 0 : x * y;
    }
}
