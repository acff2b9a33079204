namespace ReliabilityDsl.Units;

/// <summary>A unit for showing numbers. Everything is computed in SI.</summary>
/// <param name="Symbol">As a script writes it between angle brackets; empty for a plain number.</param>
/// <param name="Factor">One of this unit, in SI.</param>
/// <param name="Dimension">What it measures.</param>
internal sealed record Unit(string Symbol, double Factor, Dimension Dimension)
{
    public static readonly Unit None = new("", 1, default);

    private static readonly Dimension PerTime = new(0, 0, -1);

    public bool IsNone => Symbol.Length == 0;

    /// <summary>The power of <c>rad</c> or <c>deg</c> in it, which its dimension does not show.</summary>
    public double AnglePower { get; init; }

    public bool IsAngle => AnglePower == 1 && Dimension.IsPlain;

    /// <summary>Whether it is Hz, or a multiple of that.</summary>
    public bool CountsCycles => Dimension == PerTime && Symbol.EndsWith("Hz", StringComparison.Ordinal);

    /// <summary>Whether it is an angle over a time, such as rad/s.</summary>
    public bool IsAngularRate => AnglePower == 1 && Dimension == PerTime;

    /// <summary>An SI value in this unit. The last digit, which the two conversions leave to chance, is rounded away.</summary>
    public double FromSI(double value) => Factor == 1 ? value : Tidy(value / Factor);

    public double ToSI(double value) => value * Factor;

    public Unit Power(double exponent) =>
        IsNone || exponent == 0 ? None : exponent == 1 ? this
        : new(Dimension.Product((Symbol.All(char.IsLetter) ? Symbol : $"({Symbol})", exponent)), Math.Pow(Factor, exponent),
            Dimension.Power(exponent));

    private static double Tidy(double value)
    {
        if (!double.IsFinite(value) || value == 0)
            return value;
        var scale = Math.Pow(10, 11 - Math.Floor(Math.Log10(Math.Abs(value))));
        var rounded = scale >= 1 ? Math.Round(value * scale) / scale : value;
        return Math.Abs(rounded - value) <= 5e-16 * Math.Abs(value) ? rounded : value;
    }
}
