using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>A function as 16 polynomial pieces of equal width. It is NaN outside them, and on a piece that failed its check.</summary>
internal sealed unsafe class Panel<TV>
    where TV : unmanaged, ILanes<TV>
{
    public const int Pieces = 16;

    private readonly AlignedBuffer coefficients = new(Pieces * PolynomialPiece.Terms);
    private readonly double indexShift;
    private readonly double least = double.NegativeInfinity;
    private readonly double most = double.PositiveInfinity;

    /// <param name="function">The exact function.</param>
    /// <param name="first">⌊x·scale⌋ on the first piece.</param>
    /// <param name="scale">Pieces to a unit of x; a power of two, so that finding the piece is exact.</param>
    /// <param name="relativeError">How much rounding the function's own values may carry.</param>
    public Panel(Func<double, double> function, int first, double scale, double relativeError)
    {
        First = first;
        Scale = scale;
        indexShift = Elementary<TV>.Rounder - first;
        var points = PolynomialPiece.Points;
        var steps = points.Length - 1;
        var values = new double[(Pieces * steps) + 1];
        for (var i = 0; i < values.Length; i++)
            values[i] = function((first + (i / steps) + points[i % steps]) / scale);

        var fitted = new double[PolynomialPiece.Terms];
        for (var piece = 0; piece < Pieces; piece++)
        {
            var passed = PolynomialPiece.Fit(new(values, piece * steps, points.Length), 1 / scale, relativeError, fitted);
            FailedPieces |= passed ? 0 : 1u << piece;
            for (var power = 0; power < fitted.Length; power++)
                coefficients.Start[TV.CoefficientIndex(piece, power)] = passed ? fitted[power] : double.NaN;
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
        var value = TV.MulAdd(TV.Cubic(start, 8, piece, t), fourth, TV.Cubic(start, 4, piece, t));
        value = TV.MulAdd(value, fourth, TV.Cubic(start, 0, piece, t));
        return TV.IfEqual(piece & TV.Bits(~(Pieces - 1UL)), Elementary<TV>.Rounder, TV.Lesser(most, TV.Greater(least, value)), double.NaN);
    }
}
