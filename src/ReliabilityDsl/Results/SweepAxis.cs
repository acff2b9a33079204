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
        var rising = Values.Select(Unit.FromSI).Distinct().Order().ToList();
        var digits = fewest;
        for (var i = 1; i < rising.Count; i++)
        {
            while (digits < MostDigits && Words.Number(rising[i - 1], digits) == Words.Number(rising[i], digits))
                digits++;
        }

        return digits;
    }
}
