using System.Runtime.CompilerServices;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Design;

/// <summary>The limit state just below and just above a value of a parameter, and the distance between the two values.</summary>
internal sealed record Straddle(LimitState Below, LimitState Above, double Run)
{
    /// <summary>Counts the event on both sides at the same points. It overwrites the block's values.</summary>
    /// <param name="rare">The event.</param>
    /// <param name="block">The points.</param>
    /// <param name="weights">Theirs, in units of the event's probability.</param>
    /// <param name="scratch">A column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StraddleSums Count(RarerEvent rare, PointBlock block, double[] weights, double[] scratch)
    {
        block.Evaluate(Below);
        block.Values.CopyTo(scratch, 0);
        block.Evaluate(Above);
        var sums = new StraddleSums { Count = block.Count };
        for (var lane = 0; lane < block.Count; lane++)
        {
            var w = weights[lane];
            var below = w * Unsafe.BitCast<bool, byte>(rare.Happens(scratch[lane]));
            var above = w * Unsafe.BitCast<bool, byte>(rare.Happens(block.Values[lane]));
            sums.Below += below;
            sums.Above += above;
            sums.Changed += Math.Abs(above - below);
            sums.BelowSquared += below * below;
            sums.AboveSquared += above * above;
            sums.Product += below * above;
            if (double.IsNaN(scratch[lane]) != double.IsNaN(block.Values[lane]))
                sums.Undefined += w;
        }

        return sums;
    }
}

/// <summary>Sums of the weights w·1[event] below and above, over the same samples.</summary>
internal struct StraddleSums
{
    public long Count;
    public double Below;
    public double Above;
    public double BelowSquared;
    public double AboveSquared;
    public double Product;

    /// <summary>Of the samples at which the event happens on one side only.</summary>
    public double Changed;

    /// <summary>Of those at which the limit state is undefined on one side only.</summary>
    public double Undefined;

    public void Add(in StraddleSums other)
    {
        Count += other.Count;
        Below += other.Below;
        Above += other.Above;
        BelowSquared += other.BelowSquared;
        AboveSquared += other.AboveSquared;
        Product += other.Product;
        Changed += other.Changed;
        Undefined += other.Undefined;
    }

    /// <summary>
    /// The rise of −Φ⁻¹(P) from below to above, with its standard error by the delta method. One sample that was not seen to change
    /// is allowed for.
    /// </summary>
    /// <param name="unit">The unit of the weights.</param>
    public readonly (double Rise, double StandardError) RiseOfBeta(double unit)
    {
        var betaBelow = -StandardNormal.Quantile(unit * Below / Count);
        var betaAbove = -StandardNormal.Quantile(unit * Above / Count);

        // |dβ/dP| on each side, for a unit of weight in one sample.
        var b = unit / StandardNormal.Pdf(betaBelow) / Count;
        var a = unit / StandardNormal.Pdf(betaAbove) / Count;
        var squares = (a * a * AboveSquared) + (b * b * BelowSquared) - (2 * a * b * Product);
        var variance = Math.Max(0, squares - (Math.Pow((a * Above) - (b * Below), 2) / Count));
        var unseen = a * AboveSquared / Above;
        return (betaAbove - betaBelow, Math.Sqrt(variance + (unseen * unseen)));
    }
}
