using System.Numerics;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>
/// The probability beyond a paraboloid at a distance β ≥ 0 from the origin with principal curvatures κ. Each formula gives its ratio
/// to Φ(−β), which stays in range where the probabilities underflow, or null where it does not hold.
/// </summary>
internal sealed class Paraboloid(double beta, double[] curvatures)
{
    // Within this of its pole, a formula says more about rounding than about the surface.
    private const double LeastFactor = 1e-3;

    // The saddle point is sought no nearer to a pole than this share.
    private const double OffPole = 1e-12;

    // The integrand falls as exp(−t²/2), so nothing is left by the end; the integral only judges errors of several per cent.
    private const double IntegralEnd = 10;
    private const double IntegralTolerance = 1e-6;

    // φ(β)/Φ(−β).
    private readonly double hazard = StandardNormal.Hazard(beta);

    /// <summary>Π (1 + βκ)^−½.</summary>
    public double? Breitung => Admissible(Product(beta));

    /// <summary>Π (1 + κ·φ(β)/Φ(−β))^−½.</summary>
    public double? Hohenbichler => Admissible(Product(hazard));

    /// <summary>Breitung's term and Tvedt's two corrections.</summary>
    public double? Tvedt
    {
        get
        {
            var first = Product(beta);
            var excess = beta - hazard;
            var turned = Complex.Exp(LogProduct(new Complex(beta, 1))).Real;
            var second = excess * (first - Product(beta + 1));
            var third = (beta + 1) * excess * (first - turned);
            return Admissible(first + second + third);
        }
    }

    /// <summary>
    /// The exact ratio, against which the formulas are judged. The moment generating function of u − ½Σκv² is inverted along the line
    /// through its saddle point c: P = (1/π) ∫₀^∞ Re[exp(s²/2 − βs)·Π(1 + sκ)^−½ / s] dt, with s = c + it.
    /// </summary>
    public double Exact()
    {
        var pole = curvatures.Length > 0 && curvatures[0] < 0 ? -1 / curvatures[0] : double.PositiveInfinity;
        var c = Roots.OfRising(ExponentSlope, guess: 1, step: 1, lower: OffPole, upper: pole * (1 - OffPole));
        var logScale = Exponent(c).Real;
        var integral = Quadrature.Integrate(Integrand, 0, IntegralEnd, IntegralTolerance);
        return integral / Math.PI * Math.Exp(logScale - StandardNormal.LogCdf(-beta));

        Complex Exponent(Complex s) => (s * s / 2) - (beta * s) + LogProduct(s) - Complex.Log(s);

        double ExponentSlope(double s) => s - beta - (1 / s) - curvatures.Sum(k => k / (2 * (1 + (s * k))));

        double Integrand(double t) => Complex.Exp(Exponent(new Complex(c, t)) - logScale).Real;
    }

    private double Product(double s) =>
        Array.TrueForAll(curvatures, k => 1 + (s * k) > LeastFactor) ? Math.Exp(LogProduct(s).Real) : double.NaN;

    private Complex LogProduct(Complex s) =>
        curvatures.Aggregate(Complex.Zero, (sum, k) => k == 0 ? sum : sum - (Complex.Log(1 + (s * k)) / 2));

    private double? Admissible(double ratio) => ratio > 0 && Math.Log(ratio) + StandardNormal.LogCdf(-beta) < 0 ? ratio : null;
}
