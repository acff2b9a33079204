using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Results;

/// <summary>A constant of a sweep, and its values in SI.</summary>
internal sealed record SweepAxis(string Name, Unit Unit, IReadOnlyList<double> Values)
{
    // Enough for any two doubles that a script is likely to mean as different.
    private const int MostDigits = 15;

    /// <summary>The fewest significant digits with which no two different values read alike.</summary>
    public int DigitsToTellApart(int fewest)
    {
        var rising = new double[Values.Count];
        for (var i = 0; i < rising.Length; i++)
            rising[i] = Unit.FromSI(Values[i]);
        Array.Sort(rising);
        var digits = fewest;
        for (var i = 1; i < rising.Length; i++)
        {
            while (digits < MostDigits && rising[i - 1] != rising[i] && ReadAlike(rising[i - 1], rising[i], digits))
                digits++;
        }

        return digits;
    }

    // Numbers that are two units of the last digit apart need not be written out.
    private static bool ReadAlike(double a, double b, int digits) =>
        !(b - a > 2 * Math.Pow(10, 1 - digits) * Math.Max(-a, b)) && Words.Number(a, digits) == Words.Number(b, digits);
}
