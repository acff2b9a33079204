using ReliabilityDsl.Units;

namespace ReliabilityDsl.Model.Processes;

/// <summary>
/// How the values of a random function at different times or places depend on each other. Their distribution is the law of the
/// <see cref="RandomVariable"/> that stands for the function. Lengths, periods and rates are in SI.
/// </summary>
/// <param name="Axes">The unit of each coordinate; one serves for all.</param>
internal abstract record RandomProcess(IReadOnlyList<Unit> Axes)
{
    /// <summary>As a script spells it.</summary>
    public abstract string Name { get; }

    public Unit Axis(int coordinate) => Axes[Math.Min(coordinate, Axes.Count - 1)];
}

/// <summary>A marginal distribution over a stationary Gaussian field, whose correlation is the kernel at the scaled distance.</summary>
/// <param name="Kernel">The correlation against distance.</param>
/// <param name="Lengths">What each coordinate is divided by; one serves for all.</param>
/// <param name="Axes">Their units.</param>
internal sealed record RandomField(CorrelationKernel Kernel, IReadOnlyList<double> Lengths, IReadOnlyList<Unit> Axes) : RandomProcess(Axes)
{
    public const int MostCoordinates = 3;

    public override string Name => "Field";

    /// <summary>A position, or a velocity, with each coordinate divided by its length.</summary>
    public double[] Scaled(double[] position) => [.. position.Select((x, i) => x / Lengths[Math.Min(i, Lengths.Count - 1)])];
}

/// <summary>Constant on each [kτ, (k + 1)τ), and drawn afresh for the next: the load model of Ferry Borges and Castanheta.</summary>
internal sealed record PeriodicRenewal(double Period, Unit Time) : RandomProcess([Time])
{
    public override string Name => "Renewed";
}

/// <summary>Drawn at 0, and afresh at the times of a Poisson process.</summary>
internal sealed record PoissonRenewal(double Rate, Unit Time) : RandomProcess([Time])
{
    public override string Name => "Renewed";
}

/// <summary>0, but for a draw at each time of a Poisson process that starts at 0. Where pulses overlap, the largest counts.</summary>
/// <param name="Rate">Pulses in a unit of time.</param>
/// <param name="Duration">How long each lasts; 0 for an instant.</param>
/// <param name="Time">The unit of time.</param>
internal sealed record PulseTrain(double Rate, double Duration, Unit Time) : RandomProcess([Time])
{
    public override string Name => "Pulses";
}
