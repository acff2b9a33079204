using ReliabilityDsl.Model;
using ReliabilityDsl.Model.Processes;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>A random function of time in a limit state. It need not be a load, but mostly is.</summary>
/// <param name="Variable">Its value at one time.</param>
/// <param name="Law">The distribution of that.</param>
/// <param name="Motion">How it goes on.</param>
internal sealed record Load(RandomVariable Variable, Law Law, Motion Motion)
{
    public string Name => Variable.Name;

    public RandomProcess Process => Motion.Process;

    /// <summary>Whether it is a field that has no slope, and so crosses a level countless times once it reaches it.</summary>
    public bool IsRough => Process is RandomField { Kernel: var kernel } && kernel == CorrelationKernel.Exponential && Motion.Speed > 0;

    /// <summary>Whether it is a fixed variable, taken as a load that is never renewed.</summary>
    public bool IsFixed => Process is PeriodicRenewal { Period: double.PositiveInfinity };

    public static Load Fixed(RandomVariable variable, Law law) =>
        new(variable, law, new Motion(new PeriodicRenewal(double.PositiveInfinity, Units.Unit.None), Speed: 1));

    /// <summary>About how many independent values it takes in so much time.</summary>
    public double EventsIn(double time) => Process switch
    {
        PeriodicRenewal periodic => time / periodic.Period,
        PoissonRenewal renewal => time * renewal.Rate,
        PulseTrain pulses => time * pulses.Rate,
        _ => time * Motion.Speed / ((RandomField)Process).Kernel.Reach,
    };
}
