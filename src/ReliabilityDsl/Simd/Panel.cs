using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>A function as 16 polynomial pieces of equal width. It is NaN outside them, and on a piece that failed its check.</summary>
internal sealed unsafe class Panel<TV>
    where TV : unmanaged, ILanes<TV>
{
    public const int Pieces = 16;

    // Two cubics. Most marginals need no more terms than this, or one more.
    private const int FewestTerms = 8;

    private readonly int terms;
    private readonly AlignedBuffer coefficients = new(Pieces * PolynomialPiece.Terms);
    private readonly double indexShift;
    private readonly double least = double.NegativeInfinity;
    private readonly double most = double.PositiveInfinity;

    /// <param name="function">The exact function.</param>
    /// <param name="first">⌊x·scale⌋ on the first piece.</param>
    /// <param name="scale">Pieces to a unit of x; a power of two, so that finding the piece is exact.</param>
    /// <param name="relativeError">How much rounding the function's own values may carry.</param>
    /// <param name="mayShorten">Whether to use a lower degree where that passes the check on every piece.</param>
    public Panel(Func<double, double> function, int first, double scale, double relativeError, bool mayShorten = false)
    {
        First = first;
        Scale = scale;
        indexShift = Elementary<TV>.Rounder - first;
        var points = PolynomialPiece.Points;
        var steps = points.Length - 1;
        var values = new double[(Pieces * steps) + 1];
        for (var i = 0; i < values.Length; i++)
            values[i] = function((first + (i / steps) + points[i % steps]) / scale);

        var fitted = new double[Pieces][];
        for (var piece = 0; piece < Pieces; piece++)
        {
            fitted[piece] = new double[PolynomialPiece.Terms];
            var passed = PolynomialPiece.Fit(new(values, piece * steps, points.Length), 1 / scale, relativeError, fitted[piece]);
            FailedPieces |= passed ? 0 : 1u << piece;
        }

        terms = mayShorten && FailedPieces == 0 ? Shorten(fitted, values, 1 / scale, relativeError) : PolynomialPiece.Terms;
        for (var piece = 0; piece < Pieces; piece++)
        {
            var passed = (FailedPieces & (1u << piece)) == 0;
            for (var power = 0; power < PolynomialPiece.Terms; power++)
                coefficients.Start[TV.CoefficientIndex(piece, power)] = passed ? fitted[piece][power] : double.NaN;
        }

        // A rising function stays between its end values, and so inside its support, however the polynomial rounds.
        var rises = true;
        for (var i = 1; i < values.Length; i++)
            rises &= values[i] >= values[i - 1] - (relativeError * Math.Abs(values[i]));
        if (rises)
        {
            least = values[0];
            most = values[^1];
        }
    }

    public int First { get; }

    public double Scale { get; }

    /// <summary>A bit for each piece that failed its check.</summary>
    public uint FailedPieces { get; }

    /// <summary>The panels that divide failed pieces further, where they have been wanted.</summary>
    public Panel<TV>?[] Finer { get; } = new Panel<TV>?[Pieces];

    [MethodImpl(Inline)]
    public TV At(TV x)
    {
        var scaled = x * Scale;
        var floor = TV.Floor(scaled);
        TV piece = floor + indexShift, t = scaled - floor, square = t * t;
        var fourth = square * square;
        var start = coefficients.Start;
        var value = TV.Cubic(start, 4, piece, t);
        if (terms == FewestTerms + 1)
            value = TV.MulAdd(TV.Coefficient(start, 8, piece), fourth, value);
        else if (terms > FewestTerms)
            value = TV.MulAdd(TV.Cubic(start, 8, piece, t), fourth, value);
        value = TV.MulAdd(value, fourth, TV.Cubic(start, 0, piece, t));
        return TV.IfEqual(piece & TV.Bits(~(Pieces - 1UL)), Elementary<TV>.Rounder, TV.Lesser(most, TV.Greater(least, value)), double.NaN);
    }

    // Replaces the pieces by shorter ones if they all allow it, and returns the number of terms.
    private static int Shorten(double[][] fitted, double[] values, double width, double relativeError)
    {
        var length = PolynomialPiece.Points.Length;
        for (var count = FewestTerms; count <= FewestTerms + 1; count++)
        {
            var shorter = Array.ConvertAll(fitted, double[] (piece) => [.. piece]);
            var passed = true;
            for (var piece = 0; piece < Pieces && passed; piece++)
                passed = PolynomialPiece.Shorten(new(values, piece * (length - 1), length), width, relativeError, shorter[piece], count);
            if (!passed)
                continue;
            shorter.CopyTo(fitted, 0);
            return count;
        }

        return PolynomialPiece.Terms;
    }
}
