namespace ReliabilityDsl.Distributions;

/// <summary>A parameter that a family takes.</summary>
/// <param name="Name">As a script spells it.</param>
/// <param name="UnitPower">
/// The power of the variable's unit that it carries: 1 for a location or a scale, 0 for a shape, −1 for a rate.
/// </param>
/// <param name="Default">Its value when it is left out; null if it must be given.</param>
public sealed record Parameter(string Name, int UnitPower, double? Default = null)
{
    /// <summary>Whether it takes a list of numbers and not one number.</summary>
    public bool IsList { get; init; }

    internal static Parameter Location => new("location", 1);

    internal static Parameter Scale => new("scale", 1);

    internal static Parameter Shape => new("shape", 0);

    internal static Parameter Shift => new("shift", 1, 0);
}
