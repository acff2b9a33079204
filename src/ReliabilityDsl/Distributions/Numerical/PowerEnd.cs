using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>
/// The last of a density, where panels cannot go: up to a singular end, or out along a heavy tail. The probability beyond x is taken as
/// Mass·((x − Origin)/(Start − Origin))^Power.
/// </summary>
/// <param name="Bound">The end of the support.</param>
/// <param name="Start">Where the panels stop.</param>
/// <param name="Origin">The end itself, or 0 for a tail.</param>
/// <param name="Power">Positive for an end, negative for a tail.</param>
/// <param name="Mass">The integral of the density beyond <paramref name="Start"/>.</param>
/// <param name="Error">How far that may be wrong.</param>
internal sealed record PowerEnd(double Bound, double Start, double Origin = 0, double Power = 1, double Mass = 0, double Error = 0)
{
    /// <summary>The end on the side of −1 or 1, where the support was stated to stop at <paramref name="bound"/>.</summary>
    /// <exception cref="DistributionException">The integral of the density diverges there.</exception>
    public static PowerEnd Of(DensityScan scan, int side, double bound)
    {
        var edge = scan.Edge(side);
        if (double.IsInfinity(bound) && side * edge > ScanGrid.Astronomical && HeavyTail(scan, side, edge) is { } tail)
            return tail;
        var unit = -side * Math.Max(Special.Ulp(edge), ScanGrid.Nearest);
        var nearest = scan.At(edge + 4 * unit);
        var next = scan.At(edge + 8 * unit);
        if (!(nearest > DensityScan.Faint && next > DensityScan.Faint))
            return new(bound, edge);
        if (edge != 0 && nearest < 1.001 * next)
            return new(edge, edge);

        // Near the end the formula loses digits, and far from it it is no power law: take the furthest distance at which it is steady.
        var end = ((int[])[20, 14, 8, 2]).Select(k => Fit(scan, edge, edge, Math.ScaleB(unit, k), edge == 0 ? 1e10 : 4))
            .MinBy(fit => fit.Error / fit.Mass is >= 0 and var doubt ? Math.Max(doubt, 1e-8) : double.PositiveInfinity)!;
        return end.Power > 1e-3 ? end : throw new DistributionException(
            "pdf", $"This pdf grows so fast towards {Words.Number(edge)} that the area under it is infinite.");
    }

    /// <summary>The integral of the density from x, which is beyond <see cref="Start"/>, outwards.</summary>
    public double Beyond(double x) => Mass == 0 ? 0 : Mass * Math.Pow((x - Origin) / (Start - Origin), Power);

    /// <summary>The inverse of <see cref="Beyond"/>.</summary>
    public double At(double mass) => Mass == 0 ? Start : Origin + (Start - Origin) * Math.Pow(mass / Mass, 1 / Power);

    private static PowerEnd? HeavyTail(DensityScan scan, int side, double edge)
    {
        var start = edge / 16;
        while (side * start > 1 && scan.At(start) < DensityScan.Faint)
            start /= 2;
        var tail = Fit(scan, side * double.PositiveInfinity, 0, start, 1e-6);
        return tail.Power < -1e-3 && double.IsFinite(tail.Power + tail.Error) ? tail
            : !(Math.Abs(start) * scan.At(start) > 1e-20 * scan.RoughTotal) ? null
            : throw new DistributionException(
                "pdf",
                $"This pdf does not fall fast enough towards {Words.Number(tail.Bound)}: the area under it is infinite.",
                $"If the formula holds only on part of the line, give {(side < 0 ? "lower" : "upper")}.");
    }

    // f ∝ distance^(Power − 1), measured at the distance; the same measured `further` times as far away shows the error.
    private static PowerEnd Fit(DensityScan scan, double bound, double origin, double distance, double further)
    {
        var power = PowerAt(distance);
        var elsewhere = PowerAt(distance * further);
        var mass = Math.Abs(distance / power) * scan.At(origin + distance);
        return new(bound, origin + distance, origin, power, mass, mass * Math.Abs(elsewhere / power - 1));

        double PowerAt(double d) => 1 + Math.Log2(scan.At(origin + 2 * d) / scan.At(origin + d));
    }
}
