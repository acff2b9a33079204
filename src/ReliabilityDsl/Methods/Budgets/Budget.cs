namespace ReliabilityDsl.Methods.Budgets;

/// <summary>
/// What a method, or one stage of it, may still spend: evaluations of the limit state, and work. Work is counted from the size of the
/// problem (a unit is about a nanosecond of one core) and never timed, so that a seed gives the same answer on any machine.
/// </summary>
/// <remarks>One thread uses it. What a stage spends, its parents spend too.</remarks>
internal sealed class Budget(long evaluations, double work, Budget? parent = null)
{
    public long Evaluations { get; private set; }

    public double Work { get; private set; }

    public long EvaluationsLeft => Math.Max(0, Math.Min(evaluations - Evaluations, parent?.EvaluationsLeft ?? long.MaxValue));

    public double WorkLeft => Math.Max(0, Math.Min(work - Work, parent?.WorkLeft ?? double.MaxValue));

    /// <summary>The work that suits the whole analysis. Stages that could go on without end keep to a part of it.</summary>
    public double UsualWork { get; init; } = parent?.UsualWork ?? work;

    /// <summary>Whether the script's <c>samples</c> is the limit of the whole analysis, in place of an amount of work.</summary>
    public bool IsSetBySamples { get; init; } = parent?.IsSetBySamples ?? false;

    /// <summary>What one stage of the <see cref="BudgetPlan"/> may spend of this.</summary>
    public Budget For(BudgetStage stage)
    {
        var share = IsSetBySamples ? stage.ShareOfSamples : stage.Share;
        var mostWork = Math.Min(stage.MostWork, stage.MostOfUsualWork * UsualWork ?? double.MaxValue);
        return new Budget((long)(share * EvaluationsLeft), Math.Min(share * WorkLeft, mostWork), this);
    }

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
