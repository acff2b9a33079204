using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>The options of a rare-event method.</summary>
/// <param name="Samples">The cap on evaluations. Without one there is a cap on work, which rises as the c.o.v. asked for falls.</param>
/// <param name="Cov">The c.o.v. to stop at, if the script gave one.</param>
/// <param name="Seed">The seed.</param>
internal sealed record RareSettings(long? Samples = null, double? Cov = null, long Seed = RunContext.DefaultSeed)
{
    public const double DefaultCov = 0.01;

    // No cap, with room to add to it.
    private const long AnyEvaluations = long.MaxValue / 2;

    public double TargetCov => Cov ?? DefaultCov;

    /// <summary>Whether <c>solve</c> is to say what FORM alone would give.</summary>
    public bool ComparesWithForm { get; init; } = true;

    /// <summary>A cap on work in place of the usual one.</summary>
    public double? Work { get; init; }

    /// <summary>The work that suits the c.o.v. asked for. Stages that could go on without end keep to a share of it.</summary>
    public double UsualWork =>
        Work ?? Math.Clamp(BudgetPlan.DefaultWork * Math.Pow(DefaultCov / TargetCov, 2), BudgetPlan.DefaultWork, BudgetPlan.MostWork);

    public Budget NewBudget(SamplerProfile profile) => Samples is { } cap
        ? new Budget(cap, double.MaxValue) { UsualWork = UsualWork, IsSetBySamples = true }
        : new Budget(profile.DefaultEvaluations ?? AnyEvaluations, UsualWork);
}
