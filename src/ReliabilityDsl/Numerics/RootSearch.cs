namespace ReliabilityDsl.Numerics;

/// <summary>Chandrupatla's method: inverse quadratic interpolation where three points allow it, else bisection.</summary>
/// <remarks>
/// Its caller evaluates f at each <see cref="X"/>, so many searches can share a block. It is a mutable struct: keep it in one variable.
/// </remarks>
internal struct RootSearch
{
    // After so many steps every other one halves the bracket, which bounds the search.
    private const int FreeSteps = 30;

    // After so many, halving goes by the count of doubles, which finds a root of any magnitude.
    private const int PlainHalvings = 8;

    private readonly double tolerance;

    // The bracket. a is the newest point.
    private double a, fa, b, fb;
    private int steps;

    public RootSearch(double a, double fa, double b, double fb, double tolerance = 0)
    {
        this.a = a;
        this.fa = fa;
        this.b = b;
        this.fb = fb;
        this.tolerance = tolerance;
        if (fa == 0 || fb == 0)
            Finish(fa == 0 ? a : b);
        else if (double.IsNaN(fa) || double.IsNaN(fb) || fa < 0 == fb < 0)
            Finish(double.NaN);
        else
            X = a / 2 + b / 2;
    }

    /// <summary>Where f is wanted next; at the end the root, or NaN.</summary>
    public double X { get; private set; }

    public bool IsDone { get; private set; }

    /// <summary>How much f changes across the last bracket; 0 where a zero was hit exactly.</summary>
    public double Gap { get; private set; }

    /// <summary>Takes f at <see cref="X"/>.</summary>
    public void Take(double fx)
    {
        if (fx == 0 || double.IsNaN(fx))
        {
            Finish(fx == 0 ? X : double.NaN);
            return;
        }

        var keepsB = fx < 0 == fa < 0;
        var c = keepsB ? a : b;
        var fc = keepsB ? fa : fb;
        if (!keepsB)
        {
            b = a;
            fb = fa;
        }

        a = X;
        fa = fx;
        steps++;
        var least = Math.Max(tolerance / 2, Special.Ulp(a)) / Math.Abs(b - a);
        X = least >= 1 ? a : Next(least, c, fc);
        if (X != a && X != b)
            return;
        Gap = Math.Abs(fa - fb);
        Finish(Math.Abs(fa) < Math.Abs(fb) ? a : b);
    }

    // A point that is at least the given share of the bracket from both its ends, if there is one.
    private readonly double Next(double least, double c, double fc)
    {
        var mayInterpolate = least < 0.5 && (steps < FreeSteps || steps % 2 == 0);
        var share = mayInterpolate ? Interpolate(c, fc) : double.NaN;
        double x;
        if (!double.IsNaN(share))
            x = a + Math.Clamp(share, least, 1 - least) * (b - a);
        else
            x = steps < PlainHalvings || tolerance > 0 ? a / 2 + b / 2 : Roots.Middle(a, b);
        return x == a || x == b ? Roots.Middle(a, b) : x;
    }

    private void Finish(double root)
    {
        X = root;
        IsDone = true;
    }

    // The root of the inverse parabola as a share of the way from a to b; NaN where that parabola is not monotone.
    private readonly double Interpolate(double c, double fc)
    {
        var xi = (a - b) / (c - b);
        var phi = (fa - fb) / (fc - fb);
        return phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi
            ? fa / (fb - fa) * (fc / (fb - fc)) + (c - a) / (b - a) * (fa / (fc - fa)) * (fb / (fc - fb))
            : double.NaN;
    }
}
