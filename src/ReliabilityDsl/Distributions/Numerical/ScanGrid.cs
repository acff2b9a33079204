using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>
/// Where to look at a formula of unknown scale: at every order of magnitude of distance from 0, the bounds and the landmarks.
/// </summary>
internal static class ScanGrid
{
    /// <summary>No formula is asked nearer to 0 than this, nor further out than its inverse.</summary>
    public static readonly double Nearest = Math.ScaleB(1, -Octaves);

    /// <summary>Beyond this no physical value lies, and a formula that stops or fails has merely overflowed.</summary>
    public const double Astronomical = 1e30;

    // The grid runs from about 1e-99 to 1e99, and is fine from about 1e-22 to 1e22.
    private const int Octaves = 328;
    private const int UsualOctaves = 72;

    // Each landmark gets a grid of its own, so their number is bounded.
    private const int MostLandmarks = 200;

    /// <summary>Rising points of the support, its finite ends among them.</summary>
    public static double[] Of(CustomFormulas formulas, bool thorough)
    {
        var lower = formulas.Lower;
        var upper = formulas.Upper;
        var points = new List<double> { 0 };
        for (var octave = 0.0; octave <= Octaves; octave += octave < UsualOctaves ? (thorough ? 0.125 : 4) : (thorough ? 4 : 32))
            points.AddRange([double.Exp2(octave), -double.Exp2(octave), double.Exp2(-octave), -double.Exp2(-octave)]);
        var parts = thorough ? 1024 : 8;
        for (var i = 1; i < parts && double.IsFinite(upper - lower); i++)
            points.Add(lower + (upper - lower) * i / parts);

        var landmarks = formulas.Landmarks.Where(x => double.IsFinite(x) && x != 0).SelectMany(x => (double[])[x, -x]).Distinct().ToList();
        points.AddRange(landmarks);
        foreach (var anchor in landmarks.Take(thorough ? MostLandmarks : 0).Append(lower).Append(upper).Where(double.IsFinite))
        {
            points.Add(anchor);
            for (var distance = Math.Abs(anchor); distance > 256 * Special.Ulp(anchor); distance /= thorough ? 4 : 64)
                points.AddRange([anchor - distance, anchor + distance]);
        }

        return Within(points, lower, upper);
    }

    /// <summary>Ever finer sets of points, for a density that was 0 wherever it was tried.</summary>
    public static IEnumerable<double> Closer(CustomFormulas formulas)
    {
        var lower = formulas.Lower;
        var upper = formulas.Upper;
        var combined = formulas.Landmarks.Take(30).SelectMany(
            a => formulas.Landmarks.Take(30).SelectMany(b => (double[])[a + b, a - b, a * b, a / b]));
        foreach (var x in combined.SelectMany(x => (double[])[x, -x]).Concat(Round()).Concat(Refined()))
        {
            if (x > lower && x < upper)
                yield return x;
        }

        IEnumerable<double> Round() =>
            from exponent in Enumerable.Range(-24, 38)
            let power = Math.Pow(10, exponent)
            from digits in Enumerable.Range(100, 900)
            from sign in (int[])[1, -1]
            select sign * digits * power;

        IEnumerable<double> Refined()
        {
            for (var step = 1.0 / 16; step >= 1.0 / 8192; step /= 2)
            {
                for (var octave = step - 70; octave < 50; octave += 2 * step)
                {
                    yield return double.Exp2(octave);
                    yield return -double.Exp2(octave);
                    yield return lower + (upper - lower) * (octave + 70) / 120;
                }
            }
        }
    }

    /// <summary>The distinct points that lie in the support, rising.</summary>
    public static double[] Within(List<double> points, double lower, double upper)
    {
        points.RemoveAll(x => !(x >= lower && x <= upper && double.IsFinite(x)));
        points.Sort();
        return [.. points.Where((x, i) => i == 0 || x != points[i - 1])];
    }
}
