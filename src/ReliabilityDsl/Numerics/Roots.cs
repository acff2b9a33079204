namespace ReliabilityDsl.Numerics;

/// <summary>Roots of a function of one number, at any scale.</summary>
internal static class Roots
{
    /// <summary>
    /// A root between a and b, to the last digit or to an absolute <paramref name="tolerance"/>. NaN if f has the same sign at both,
    /// or is NaN on the way. Where f jumps across zero, the place of the jump. f may be infinite.
    /// </summary>
    public static double Find(Func<double, double> f, double a, double b, double tolerance = 0) => Find(f, a, f(a), b, f(b), tolerance);

    /// <summary>The same, given f at both ends.</summary>
    public static double Find(Func<double, double> f, double a, double fa, double b, double fb, double tolerance = 0)
    {
        var search = new RootSearch(a, fa, b, fb, tolerance);
        while (!search.IsDone)
            search.Take(f(search.X));
        return search.X;
    }

    /// <summary>
    /// The root of a rising f, sought outwards from <paramref name="guess"/> in growing steps. The bounds may be infinite;
    /// one is returned if f has not changed sign by then.
    /// </summary>
    public static double OfRising(
        Func<double, double> f, double guess, double step, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
    {
        var a = Math.Clamp(guess, lower, upper);
        var fa = f(a);
        if (fa == 0 || double.IsNaN(fa))
            return fa == 0 ? a : double.NaN;
        var bound = fa < 0 ? upper : lower;
        step = Math.CopySign(Math.Max(Math.Abs(step), Special.Ulp(a)), -fa);
        for (var growth = 2.0; Math.Abs(a) < double.MaxValue && a != bound; growth *= 1.5)
        {
            var b = Math.Clamp(a + step, Math.Max(lower, double.MinValue), Math.Min(upper, double.MaxValue));
            var fb = f(b);
            if (double.IsNaN(fb) || fb == 0 || fb < 0 != fa < 0)
                return Find(f, a, fa, b, fb);
            (a, fa, step) = (b, fb, step * growth);
        }

        return bound;
    }

    /// <summary>The neighbouring doubles between which a condition, false at a and true at b, turns true.</summary>
    public static (double Before, double After) Threshold(Func<double, bool> holds, double a, double b)
    {
        for (var x = Middle(a, b); x != a && x != b; x = Middle(a, b))
            (a, b) = holds(x) ? (a, x) : (x, b);
        return (a, b);
    }

    /// <summary>The double with as many doubles between it and a as between it and b: 64 such halvings end any search.</summary>
    public static double Middle(double a, double b)
    {
        var (i, j) = (Rank(a), Rank(b));
        var middle = (i >> 1) + (j >> 1) + (i & j & 1);
        return middle < 0 ? -BitConverter.Int64BitsToDouble(-middle) : BitConverter.Int64BitsToDouble(middle);

        static long Rank(double x) => (x < 0 ? -1 : 1) * BitConverter.DoubleToInt64Bits(Math.Abs(x));
    }
}
