using ReliabilityDsl.Results;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>A constant whose value is to be found. Numbers are in SI.</summary>
/// <param name="Name">Its name in the script.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="Start">The script's value, or the nearest that is allowed.</param>
/// <param name="Lower">Its least value, or −∞.</param>
/// <param name="Upper">Its greatest value, or ∞.</param>
/// <param name="Choices">The only values that it may take, rising; null for any.</param>
internal sealed record DesignVariable(string Name, Unit Unit, double Start, double Lower, double Upper, IReadOnlyList<double>? Choices)
{
    public double Range => Upper - Lower;

    /// <summary>A first guess at the size of a large change in it.</summary>
    public double Size => Start != 0 ? Math.Min(Math.Abs(Start), Range) : double.IsFinite(Range) ? Range : Unit.Factor;

    public double Clamp(double value) => Math.Clamp(value, Lower, Upper);
}

/// <summary>What <c>minimize</c> or <c>maximize</c> is asked for.</summary>
/// <param name="Method">Which of the two it is.</param>
/// <param name="Sense">1 to make the objective least, −1 to make it greatest.</param>
/// <param name="Variables">The constants to vary.</param>
/// <param name="Read">The objective and the requirements at any values of them.</param>
internal sealed record Goal(string Method, int Sense, IReadOnlyList<DesignVariable> Variables, GoalReader Read)
{
    /// <summary>From how many points to search; when null, as many as the size of the problem allows.</summary>
    public int? Starts { get; init; }

    /// <summary>Whether to check FORM's answers at the optimum with <c>solve</c>; when null, unless that would run programs.</summary>
    public bool? Verifies { get; init; }

    /// <summary>For that check.</summary>
    public long Seed { get; init; }

    /// <summary>Values of the constants in SI, in their own units.</summary>
    public NamedValues Keyed(IReadOnlyList<double> values) => new(
        [.. Variables.Select(variable => variable.Name)],
        [.. Variables.Select((variable, i) => variable.Unit.FromSI(values[i]))],
        [.. Variables.Select(variable => variable.Unit)]);

    /// <summary>"b = 200 mm and h = 450 mm".</summary>
    public string Describe(IReadOnlyList<double> values) => Words.List(
        Variables.Select((variable, i) => $"{variable.Name} = {Digits.Quantity(variable.Unit.FromSI(values[i]), variable.Unit.Symbol)}"),
        most: 6);
}
