using ReliabilityDsl.Units;

namespace ReliabilityDsl.Model.Processes;

/// <summary>The time that <c>lifetime</c> looks at, in SI. It is part of the problem, so <c>design</c> may vary it.</summary>
/// <param name="Survived">The age up to which there is known to have been no failure.</param>
/// <param name="Until">The end.</param>
/// <param name="Step">The time between the points that are reported.</param>
/// <param name="Unit">The unit to show times in.</param>
internal sealed record ServiceLife(double Survived, double Until, double Step, Unit Unit)
{
    public const int MostPoints = 20_000;

    /// <summary>Times that differ by less than this part of the life are the same, but for rounding.</summary>
    public const double Rounding = 1e-12;

    public double PointCount => Math.Ceiling((Until - Survived - (Rounding * Until)) / Step);

    /// <summary>The end of each step. The last is cut short at <see cref="Until"/>.</summary>
    public double[] Points() => [.. Enumerable.Range(1, (int)PointCount - 1).Select(k => Survived + (k * Step)), Until];
}

/// <summary>How the value of a random function goes on in time.</summary>
/// <param name="Process">The function's.</param>
/// <param name="Speed">For a field, the correlation lengths that are passed in a unit of time.</param>
internal sealed record Motion(RandomProcess Process, double Speed);
