using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Numerics;

/// <summary>b₀ + a₁/(b₁ + a₂/(b₂ + …)), taken one term at a time by Lentz's method.</summary>
/// <param name="first">b₀, which must not be 0.</param>
internal struct ContinuedFraction(double first)
{
    // With Aₙ/Bₙ the n-th convergent, these are Aₙ/Aₙ₋₁ and Bₙ₋₁/Bₙ.
    private double numeratorRatio = first;
    private double denominatorRatio;

    public double Value { get; private set; } = first;

    /// <summary>Takes in aₙ and bₙ. False once a term no longer changes the value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Extend(double numerator, double denominator)
    {
        denominatorRatio = 1 / (denominator + numerator * denominatorRatio);
        numeratorRatio = denominator + numerator / numeratorRatio;
        var change = numeratorRatio * denominatorRatio;
        Value *= change;
        return Math.Abs(change - 1) > 2 * Special.Epsilon;
    }
}
