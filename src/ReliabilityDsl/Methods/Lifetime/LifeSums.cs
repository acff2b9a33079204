using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>The running sums of one quantity over weighted histories.</summary>
internal record struct Moments(double Sum, double Squares)
{
    public void Add(double term)
    {
        Sum += term;
        Squares += term * term;
    }

    public void Add(Moments other)
    {
        Sum += other.Sum;
        Squares += other.Squares;
    }

    public readonly Measured Over(long count) =>
        new(Sum / count, Math.Sqrt(Math.Max(0, Squares - (Sum * Sum / count)) / count / Math.Max(1, count - 1)));
}

/// <summary>An estimate and its standard error.</summary>
internal readonly record struct Measured(double Value, double Error)
{
    public double Cov => Error == 0 && Value > 0 ? 0 : Error / Value;
}

/// <summary>What weighted histories say of some times. Step k ends at time k, and step 0 starts at 0.</summary>
/// <param name="marks">Which of a history's marks the times are.</param>
internal sealed class LifeSums(int[] marks)
{
    private readonly Moments[] within = new Moments[marks.Length];
    private readonly Moments[] since = new Moments[marks.Length];
    private readonly Moments[] alive = new Moments[marks.Length];

    public long Count { get; private set; }

    /// <summary>S(a) − S(b), from the cumulative hazards at a and b.</summary>
    public static double FailingBetween(double before, double after) =>
        after > before ? -Math.Exp(-before) * Special.Expm1(before - after) : 0;

    public LifeSums Empty() => new(marks);

    /// <summary>The probability of first failing within a step.</summary>
    public Measured Within(int step) => within[step].Over(Count);

    /// <summary>The probability of first failing after step 0, and by the end of a step.</summary>
    public Measured Since(int step) => since[step].Over(Count);

    /// <summary>The probability of surviving a step, from whichever of failure and survival is rarer.</summary>
    /// <param name="step">Which.</param>
    /// <param name="whole">The probability of everything: 1, or that of the evidence.</param>
    public Measured Alive(int step, Measured whole)
    {
        var failed = Within(0).Value + Since(step).Value;
        return failed > whole.Value / 2
            ? alive[step].Over(Count)
            : new(whole.Value - failed, double.Hypot(whole.Error, double.Hypot(Within(0).Error, Since(step).Error)));
    }

    public void Add(double weight, double[] hazards)
    {
        Count++;
        var before = 0.0;
        var surviving = weight;
        var failed = 0.0;
        for (var step = 0; step < marks.Length && weight > 0; step++)
        {
            var hazard = hazards[marks[step]];
            var failing = hazard > before ? -surviving * Special.Expm1(before - hazard) : 0;
            before = Math.Max(before, hazard);
            surviving = Math.Max(0, surviving - failing);
            failed += step > 0 ? failing : 0;
            within[step].Add(failing);
            since[step].Add(failed);
            alive[step].Add(surviving);
        }
    }

    public void Add(LifeSums other)
    {
        Count += other.Count;
        for (var step = 0; step < marks.Length; step++)
        {
            within[step].Add(other.within[step]);
            since[step].Add(other.since[step]);
            alive[step].Add(other.alive[step]);
        }
    }
}
