using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>A density on [From, To] as a Chebyshev series, with its integral.</summary>
internal sealed class DensityPanel
{
    private const int Degree = 16;

    // cos(πk/Degree) over a whole period.
    private static readonly double[] Cosines = [.. Enumerable.Range(0, 2 * Degree).Select(k => double.CosPi((double)k / Degree))];

    private readonly double[] integral = new double[Degree + 2];

    // The points of the scan that lie strictly inside are first to last.
    private readonly int first, last;

    public DensityPanel(DensityScan scan, double from, double to, int first, int last)
    {
        From = from;
        To = to;
        this.first = first;
        this.last = last;
        Span<double> series = stackalloc double[Degree + 1];
        var (least, most) = Interpolate(scan, series);
        var misfit = Math.Abs(series[Degree]) + Math.Abs(series[Degree - 1]) + Math.Abs(series[Degree - 2]);
        for (var i = first; i <= last && misfit <= 1e-3 * most; i++)
            misfit = Math.Max(misfit, Math.Abs(Sum(series, Reduced(scan.Points[i])) - scan.Values[i]));
        for (var i = first; i <= last && misfit > 1e-3 * most; i++)
            misfit = Math.Max(misfit, scan.Values[i] - most);

        Integrate(series);
        Mass = Math.Max(0, Sum(integral, 1));
        Error = misfit * Width;

        // No halving removes the noise that a formula has from the rounding of x, or from underflow.
        var noise = 4 * (most - least) * Resolution + 1e-320 * Width;
        Removable = Width < 64 * Resolution ? 0 : Math.Max(0, Error - noise) + 8 * Special.Epsilon * most * Width;
    }

    public double From { get; }

    public double To { get; }

    public double Mass { get; }

    /// <summary>A bound on the error of its integral.</summary>
    public double Error { get; }

    /// <summary>The error, rounding included, that splitting it would lessen.</summary>
    public double Removable { get; }

    private double Width => To - From;

    private double Resolution => Math.Max(1e-300, Special.Ulp(Math.Max(Math.Abs(From), Math.Abs(To))));

    /// <summary>The integral from <see cref="From"/> to x.</summary>
    public double UpTo(double x) => x <= From ? 0 : x >= To ? Mass : Math.Clamp(Sum(integral, Reduced(x)), 0, Mass);

    /// <summary>The inverse of <see cref="UpTo"/>.</summary>
    public double At(double mass) =>
        mass <= 0 ? From : mass >= Mass ? To : Roots.Find(x => UpTo(x) - mass, From, -mass, To, Mass - mass, Special.Epsilon * Width);

    /// <summary>Two panels, parted at the middle one of the scan's points so that orders of magnitude are halved before lengths.</summary>
    public (DensityPanel, DensityPanel) Split(DensityScan scan)
    {
        var middle = (first + last) / 2;
        return first <= last
            ? (new(scan, From, scan.Points[middle], first, middle - 1), new(scan, scan.Points[middle], To, middle + 1, last))
            : (new(scan, From, From + Width / 2, 0, -1), new(scan, From + Width / 2, To, 0, -1));
    }

    // Clenshaw's recurrence.
    private static double Sum(ReadOnlySpan<double> series, double t)
    {
        var next = 0.0;
        var current = 0.0;
        for (var k = series.Length - 1; k > 0; k--)
            (next, current) = (current, series[k] - next + 2 * t * current);
        return series[0] - next + t * current;
    }

    private static void Transform(ReadOnlySpan<double> values, Span<double> series)
    {
        for (var k = 0; k <= Degree; k++)
        {
            var sum = (values[0] + (k % 2 == 0 ? 1 : -1) * values[Degree]) / 2;
            for (var i = 1; i < Degree; i++)
                sum += values[i] * Cosines[(k * i) & (2 * Degree - 1)];
            series[k] = sum * (k is 0 or Degree ? 1 : 2) / Degree;
        }
    }

    private double Reduced(double x) => ((x - From) - (To - x)) / Width;

    private double Node(int i) => Cosines[i] < 0 ? From + Width / 2 * (1 + Cosines[i]) : To - Width / 2 * (1 - Cosines[i]);

    private (double Least, double Most) Interpolate(DensityScan scan, Span<double> series)
    {
        Span<double> values = stackalloc double[Degree + 1];
        var least = double.MaxValue;
        var most = 0.0;
        for (var i = 0; i <= Degree; i++)
        {
            values[i] = scan.Checked(Node(i));
            least = Math.Min(least, values[i]);
            most = Math.Max(most, values[i]);
        }

        Transform(values, series);
        if (Resolution > 1e-13 * Width && Resolution < 1e-3 * Width)
        {
            // Far from 0 the nodes round visibly. Move each value to where its node should have been, along the first fit.
            for (var i = 0; i <= Degree; i++)
                values[i] += values[i] - Sum(series, Reduced(Node(i)));
            Transform(values, series);
        }

        return (least, most);
    }

    // ∫Tₖ = Tₖ₊₁/(2(k + 1)) − Tₖ₋₁/(2(k − 1)).
    private void Integrate(ReadOnlySpan<double> series)
    {
        for (var k = 1; k <= Degree + 1; k++)
            integral[k] = ((k == 1 ? 2 : 1) * series[k - 1] - (k < Degree ? series[k + 1] : 0)) / (4 * k) * Width;
        integral[0] = -Sum(integral, -1);
    }
}
