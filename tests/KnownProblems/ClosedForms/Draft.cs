using System.Globalization;
using MathNet.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.KnownProblems.ClosedForms;

/// <summary>A margin or a condition as a script has it, and the probability that it fails.</summary>
internal sealed record Failure(string Text, double Pf);

/// <summary>The statements of a script that is being written, and the random choices that go into it.</summary>
internal sealed class Draft(int seed)
{
    /// <summary>The value of the constant <c>k</c>.</summary>
    public const double K = 1.5;

    private readonly RandomStream random = new(seed);

    public List<string> Lines { get; } = [];

    public static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    public static string Force(double kilonewtons) => $"{{{Number(kilonewtons)} force}}";

    /// <summary>A constant capacity, written as a multiple of k.</summary>
    public static string Capacity(double kilonewtons) => $"k * {Force(kilonewtons / K)}";

    /// <summary>Φ(−z).</summary>
    public static double Tail(double z) => SpecialFunctions.Erfc(z / Math.Sqrt(2)) / 2;

    /// <summary>Wilson and Hilferty's cube. It only aims at β.</summary>
    public static double RoughGammaQuantile(double shape, double beta) =>
        shape * Math.Pow(1 - (1 / (9 * shape)) + (beta / (3 * Math.Sqrt(shape))), 3);

    public string Declare(string letter, string law, int count = 1)
    {
        var name = $"{letter}{Lines.Count + 1}";
        Lines.Add(count == 1 ? $"let {name} ~ {law}" : $"let {name}[1..{count}] ~ {law}");
        return name;
    }

    public string Define(string letter, string value)
    {
        var name = $"{letter}{Lines.Count + 1}";
        Lines.Add($"let {name} = {value}");
        return name;
    }

    public double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextUniform()), 3);

    public T OneOf<T>(params T[] choices) => choices[random.NextIndex(choices.Length)];
}
