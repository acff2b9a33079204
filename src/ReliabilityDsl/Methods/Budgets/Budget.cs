namespace ReliabilityDsl.Methods.Budgets;

/// <summary>
/// What a method, or one stage of it, may still spend: evaluations of the limit state, and work. Work is counted from the size of the
/// problem (a unit is about a nanosecond of one core) and never timed, so that a seed gives the same answer on any machine.
/// </summary>
/// <remarks>One thread uses it. What a share spends, its parents spend too.</remarks>
internal sealed class Budget(long evaluations, double work, Budget? parent = null)
{
    public long Evaluations { get; private set; }

    public double Work { get; private set; }

    public long EvaluationsLeft => Math.Max(0, Math.Min(evaluations - Evaluations, parent?.EvaluationsLeft ?? long.MaxValue));

    public double WorkLeft => Math.Max(0, Math.Min(work - Work, parent?.WorkLeft ?? double.MaxValue));

    /// <summary>A part of what is left, and no more than so much work.</summary>
    public Budget Share(double fraction, double mostWork = double.MaxValue) =>
        new((long)(fraction * EvaluationsLeft), Math.Min(fraction * WorkLeft, mostWork), this);

    /// <summary>How many more evaluations there is room for, at so much work each.</summary>
    public long Affordable(double workEach) => (long)Math.Min(EvaluationsLeft, WorkLeft / workEach);

    /// <summary>Spends the evaluations if there is room for all of them.</summary>
    public bool TrySpend(long count, double workEach)
    {
        if (Affordable(workEach) < count)
            return false;
        Spend(count, workEach);
        return true;
    }

    public void Spend(long count, double workEach) => Charge(count, count * workEach);

    /// <summary>Spends work that evaluates nothing.</summary>
    public void Charge(double amount) => Charge(0, amount);

    private void Charge(long count, double amount)
    {
        Evaluations += count;
        Work += amount;
        parent?.Charge(count, amount);
    }
}
