using System.Globalization;
using System.Text.RegularExpressions;

namespace ReliabilityDsl.KnownProblems;

/// <summary>The units that a generated problem is written in. Its pf is the same in all.</summary>
internal enum WrittenIn
{
    /// <summary>kN, m and degrees.</summary>
    Metric,

    /// <summary>kip, ft and radians.</summary>
    Customary,

    /// <summary>Bare numbers: those of <see cref="Metric"/>, with angles in radians.</summary>
    NoUnits,
}

/// <summary>
/// A random script that mixes the features of the language. It defines a subject <c>g</c> and a constant <c>k</c>, a pure number
/// that multiplies every capacity, and runs no analysis. Most have a pf between 1e-6 and 1e-1.
/// </summary>
/// <param name="Seed">What it was made from.</param>
/// <param name="Template">The script, with each quantity as <c>{100 force}</c>, <c>{2 length}</c> or <c>{30 angle}</c>.</param>
/// <param name="K">The value of <c>k</c>.</param>
/// <param name="IsCondition">Whether g is a condition or a system, and not a number.</param>
internal sealed partial record GeneratedProblem(int Seed, string Template, double K, bool IsCondition)
{
    private const double KilonewtonsPerKip = 4.4482216152605;
    private const double MetresPerFoot = 0.3048;

    public static GeneratedProblem FromSeed(int seed) => new ProblemGenerator(seed).Generate();

    public string Text(WrittenIn units = WrittenIn.Metric) => Quantity().Replace(Template, match =>
        Write(double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture), match.Groups[2].Value, units));

    /// <summary>Runs the script with more statements after it.</summary>
    public RunResult Run(string statements, WrittenIn units = WrittenIn.Metric, RunOptions? options = null)
    {
        var script = $"{Text(units)}\n{statements}";
        var run = Script.Run(script, options);
        return run.HasErrors ? throw new InvalidOperationException($"{run.Diagnostics[0]}\n{script}") : run;
    }

    public override string ToString() => $"seed {Seed}";

    private static string Write(double value, string kind, WrittenIn units)
    {
        var (number, unit) = (kind, units) switch
        {
            ("force", WrittenIn.Metric) => (value, "<kN>"),
            ("force", WrittenIn.Customary) => (value / KilonewtonsPerKip, "<kip>"),
            ("length", WrittenIn.Metric) => (value, "<m>"),
            ("length", WrittenIn.Customary) => (value / MetresPerFoot, "<ft>"),
            ("angle", WrittenIn.Metric) => (value, "<deg>"),
            ("angle", WrittenIn.Customary) => (double.DegreesToRadians(value), "<rad>"),
            ("angle", WrittenIn.NoUnits) => (double.DegreesToRadians(value), ""),
            _ => (value, ""),
        };
        return number.ToString("R", CultureInfo.InvariantCulture) + unit;
    }

    [GeneratedRegex(@"\{(\S+) (force|length|angle)\}")]
    private static partial Regex Quantity();
}
