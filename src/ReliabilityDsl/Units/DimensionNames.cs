namespace ReliabilityDsl.Units;

/// <summary>Dimensions in words and in SI units. Where there is mass they are told by force, as engineers think of them.</summary>
internal static class DimensionNames
{
    private static readonly (Dimension Dimension, string Words, string Symbol)[] Known =
    [
        (default, "a plain number", ""),
        (new(1, 0, 0), "a length", "m"),
        (new(2, 0, 0), "an area", "m^2"),
        (new(3, 0, 0), "a volume or section modulus (length^3)", "m^3"),
        (new(4, 0, 0), "a second moment of area (length^4)", "m^4"),
        (new(0, 1, 0), "a mass", "kg"),
        (new(-3, 1, 0), "a density (mass/volume)", "kg/m^3"),
        (new(-1, 1, 0), "a mass per length", "kg/m"),
        (new(-2, 1, 0), "a mass per area", "kg/m^2"),
        (new(0, 0, 1), "a time", "s"),
        (new(0, 0, -1), "a rate (1/time)", "1/s"),
        (new(1, 0, -1), "a speed (length/time)", "m/s"),
        (new(1, 0, -2), "an acceleration", "m/s^2"),
        (new(0, 0, 0, 1), "a temperature difference", "K"),
        (new(1, 1, -2), "a force", "N"),
        (new(-1, 1, -2), "a stress", "Pa"),
        (new(2, 1, -2), "a moment or energy (force*length)", "N*m"),
        (new(0, 1, -2), "a force per length", "N/m"),
        (new(-2, 1, -2), "a unit weight (force/volume)", "N/m^3"),
        (new(2, 1, -3), "a power", "W"),
        (new(-0.5, 0.5, -1), "the square root of a stress", "Pa^0.5"),
        (new(-0.5, 1, -2), "a stress intensity (stress*length^0.5)", "Pa*m^0.5"),
    ];

    /// <summary>"a force", "a quantity of force*length^2".</summary>
    public static string InWords(this Dimension dimension) =>
        Array.Find(Known, entry => entry.Dimension == dimension).Words
        ?? $"a quantity of {Factors(dimension, "force", "mass", "length", "time", "temperature")}";

    public static Unit InSI(this Dimension dimension) =>
        dimension.IsPlain ? Unit.None
        : new(
            Array.Find(Known, entry => entry.Dimension == dimension).Symbol ?? Factors(dimension, "N", "kg", "m", "s", "K"), 1, dimension);

    private static string Factors(Dimension dimension, string force, string mass, string length, string time, string temperature)
    {
        var forces = dimension.Time == 0 ? 0 : dimension.Mass;
        var rest = dimension / new Dimension(1, 1, -2).Power(forces);
        return Dimension.Product(
            (force, forces), (mass, rest.Mass), (length, rest.Length), (time, rest.Time), (temperature, rest.Temperature));
    }
}
