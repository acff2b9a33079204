using System.Runtime.CompilerServices;
using ReliabilityDsl.Graph;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>
/// Φ for |z| &lt; 8 and Φ⁻¹ for p above 4e-29, each as a slowly varying factor from a panel times the rest. NaN elsewhere.
/// </summary>
internal static class NormalFunctions<TV>
    where TV : unmanaged, ILanes<TV>
{
    private const double RelativeError = 1e-13;

    private static readonly Panel<TV> TailFactor = new(
        a => Operations.ApplyFunction(Op.Phi, -a, 0) * Math.Exp(a * a / 2), 0, 2, RelativeError);
    private static readonly Panel<TV> QuantileFactor = new(QuantileOverCentred, 0, 2, RelativeError);

    /// <summary>Φ(−a) = m(a)·exp(−a²/2).</summary>
    [MethodImpl(Inline)]
    public static TV Phi(TV z)
    {
        var half = z * -0.5;
        var exponent = half * z;
        var tail = TailFactor.At(z & TV.Bits(long.MaxValue)) * Elementary<TV>.Exp(exponent, TV.FusedMulAdd(half, z, exponent ^ -0.0));
        return TV.IfLess(z, 0.0, tail, 1.0 - tail);
    }

    /// <summary>Φ⁻¹(p) = (2p − 1)·h(s), with s² = −ln(4p(1 − p)).</summary>
    [MethodImpl(Inline)]
    public static TV InvPhi(TV p)
    {
        var product = TV.MulAdd(p, -4.0, 4.0) * p;
        var s = TV.Sqrt(0.0 - Elementary<TV>.Log(product));
        return TV.IfLess(0.0, product, TV.MulAdd(p, 2.0, -1.0) * QuantileFactor.At(s), double.NaN);
    }

    private static double QuantileOverCentred(double s)
    {
        var product = Math.Exp(-s * s);
        var p = product / (2 * (1 + Math.Sqrt(1 - product)));
        return p == 0.5 ? Math.Sqrt(Math.PI / 2) : Operations.ApplyFunction(Op.InvPhi, p, 0) / ((2 * p) - 1);
    }
}
