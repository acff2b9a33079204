using ReliabilityDsl.Units;

namespace ReliabilityDsl.Distributions;

/// <summary>A parameter of a distribution with its value.</summary>
/// <param name="Name">As a script spells it.</param>
/// <param name="Value">In SI, where it has a unit.</param>
/// <param name="UnitPower">
/// The power of the variable's unit that it carries: 1 for a location or a scale, 0 for a shape, −1 for a rate.
/// </param>
public readonly record struct ParameterValue(string Name, double Value, int UnitPower)
{
    /// <summary>Whether it is the logarithm of a value of the variable, so that a change of unit shifts it.</summary>
    internal bool IsLogarithm { get; init; }

    /// <summary>The parameters of a family with an optional shift, which is listed only where it is not 0.</summary>
    internal static ParameterValue[] WithShift(double shift, params ParameterValue[] others) =>
        shift == 0 ? others : [.. others, new("shift", shift, 1)];

    /// <summary>The number to show for a variable that is reported in <paramref name="unit"/>.</summary>
    internal double In(Unit unit) => IsLogarithm ? Value - Math.Log(unit.Factor) : unit.Power(UnitPower).FromSI(Value);
}
