using System.Runtime.CompilerServices;
using MathNet.Numerics;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Graph;

/// <summary>What each <see cref="Op"/> means on numbers. Folding, the interpreter and the compiled delegates all come here.</summary>
internal static class Operations
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Apply(Op op, double a, double b) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Scale => Scale(a, b),
        Op.Negate => -a,
        _ => ApplyFunction(op, a, b),
    };

    public static double ApplyFunction(Op op, double a, double b) => op switch
    {
        Op.Abs => Math.Abs(a),
        Op.Sqrt => Math.Sqrt(a),
        Op.Exp => Math.Exp(a),
        Op.Log => Math.Log(a),
        Op.Sin => Math.Sin(a),
        Op.Cos => Math.Cos(a),
        Op.Tan => Math.Tan(a),
        Op.Asin => Math.Asin(a),
        Op.Acos => Math.Acos(a),
        Op.Atan => Math.Atan(a),
        Op.Sinh => Math.Sinh(a),
        Op.Cosh => Math.Cosh(a),
        Op.Tanh => Math.Tanh(a),
        Op.Floor => Math.Floor(a),
        Op.Ceiling => Math.Ceiling(a),
        Op.Sign => a > 0 ? 1 : a < 0 ? -1 : a,
        Op.Erf => double.IsNaN(a) ? a : SpecialFunctions.Erf(a),
        Op.Gamma => Gamma(a),
        Op.Phi => double.IsNaN(a) ? a : StandardNormal.Cdf(a),
        Op.InvPhi => StandardNormal.Quantile(a),
        Op.Power => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : Math.Pow(a, b),
        Op.Atan2 => Math.Atan2(a, b),
        Op.Min => Math.Min(a, b),
        Op.Max => Math.Max(a, b),
        Op.Any => a < 0 || b < 0 ? double.MinNumber(a, b) : Math.Min(a, b),
        Op.All => a >= 0 || b >= 0 ? double.MaxNumber(a, b) : Math.Max(a, b),
        _ => throw new ArgumentOutOfRangeException(nameof(op)),
    };

    public static double Scale(double a, double b) => a == 0 || b == 0 ? 0 : a * b;

    public static double Select(double margin, double whenTrue, double whenFalse) =>
        margin < 0 ? whenTrue : margin >= 0 ? whenFalse : margin;

    private static double Gamma(double x)
    {
        const double Overflow = 172;
        var isWhole = x == Math.Floor(x);
        if (double.IsNaN(x) || (isWhole && x <= 0))
            return double.NaN;
        if (x > Overflow)
            return double.PositiveInfinity;
        return isWhole ? SpecialFunctions.Factorial((int)x - 1) : SpecialFunctions.Gamma(x);
    }
}
