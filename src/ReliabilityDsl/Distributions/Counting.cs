using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions;

/// <summary>A distribution on the whole numbers from 0.</summary>
internal abstract class Counting : InvertedByTails
{
    /// <summary>Counts stay well below 2⁵³, past which doubles skip whole numbers.</summary>
    protected const double Most = 1e12;

    public sealed override double Lower => 0;

    internal sealed override bool IsDiscrete => true;

    internal sealed override double LogPdf(double x) =>
        double.IsNaN(x) ? x : double.IsInteger(x) && x >= 0 && x <= Upper ? LogMass(x) : double.NegativeInfinity;

    internal sealed override double NextValue(double x) => x >= Upper ? double.PositiveInfinity : Math.Max(0, Math.Floor(x) + 1);

    protected abstract double LogMass(double count);

    // From the normal approximation, outwards in doubling steps and then by halves. `below` never reaches the target, `above` does.
    protected sealed override double Inverse(LogTails target)
    {
        var above = Math.Clamp(Math.Round(Mean + StandardDeviation * target.ToNormal()), 0, Math.Min(Upper, 1e15));
        var below = above - 1;
        for (var step = 1.0; !Reaches(above, target); step *= 2)
        {
            below = above;
            above += step;
        }

        for (var step = 1.0; Reaches(below, target); step *= 2)
        {
            above = below;
            below -= step;
        }

        for (var middle = Math.Floor((below + above) / 2); middle > below && middle < above; middle = Math.Floor((below + above) / 2))
            (below, above) = Reaches(middle, target) ? (below, middle) : (middle, above);
        return above + 0.0;
    }
}
