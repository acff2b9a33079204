using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>The line y = <paramref name="Intercept"/> + <paramref name="Slope"/>·x.</summary>
internal readonly record struct StraightLine(double Intercept, double Slope)
{
    public static StraightLine Through(double x1, double y1, double x2, double y2)
    {
        var slope = (y2 - y1) / (x2 - x1);
        return new StraightLine(y1 - (slope * x1), slope);
    }

    public double At(double x) => Intercept + (Slope * x);

    public StraightLine Raised(double by) => this with { Intercept = Intercept + by };
}

/// <summary>Lines below and above a function of one number, over an interval, that are as close as can be at a reference value.</summary>
/// <param name="Below">It is nowhere above the function.</param>
/// <param name="Above">It is nowhere below it.</param>
internal readonly record struct BoundingLines(StraightLine Below, StraightLine Above)
{
    // The short chord that stands for a tangent spans twice this share of the interval. Shorter ones would lose digits.
    private const double TangentShare = 1.0 / 128;

    public static BoundingLines Level(Enclosure values) => new(new StraightLine(values.Low, 0), new StraightLine(values.High, 0));

    /// <summary>A convex function lies below its chord and above its tangents; a concave one, the other way about.</summary>
    /// <param name="f">The function.</param>
    /// <param name="convexity">1 if it is convex, −1 if it is concave.</param>
    /// <param name="x">The interval.</param>
    /// <param name="reference">Where the tangent touches.</param>
    /// <param name="error">The largest error in a computed value of f there.</param>
    public static BoundingLines OfConvex(Func<double, double> f, int convexity, Enclosure x, double reference, double error)
    {
        // Outside a short chord's ends the function is beyond it. Between them it falls short by at most twice its gap at the middle.
        var half = TangentShare * x.Width;
        var middle = Math.Min(Math.Max(reference, x.Low + half), x.High - half);
        var left = Math.Max(middle - half, x.Low);
        var right = Math.Min(middle + half, x.High);
        var shortChord = StraightLine.Through(left, f(left), right, f(right));
        var gap = Math.Abs(f(middle) - shortChord.At(middle));
        var tangent = shortChord.Raised(-convexity * ((2 * gap) + (error / TangentShare)));
        var chord = StraightLine.Through(x.Low, f(x.Low), x.High, f(x.High)).Raised(convexity * error);
        return convexity > 0 ? new BoundingLines(tangent, chord) : new BoundingLines(chord, tangent);
    }
}
