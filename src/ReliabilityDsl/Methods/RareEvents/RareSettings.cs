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
    public const long ExpensiveEvaluations = 2_000;

    private const double DefaultWork = 18e9;
    private const double MostWork = 100 * DefaultWork;

    public double TargetCov => Cov ?? DefaultCov;

    /// <summary>A cap on work in place of the usual one.</summary>
    public double? Work { get; init; }

    /// <summary>The work that suits the c.o.v. asked for. Stages that could go on without end keep to a share of it.</summary>
    public double UsualWork => Work ?? Math.Clamp(DefaultWork * Math.Pow(DefaultCov / TargetCov, 2), DefaultWork, MostWork);

    public Budget NewBudget(bool isExpensive) =>
        Samples is { } cap
            ? new Budget(cap, double.MaxValue)
            : new Budget(isExpensive ? ExpensiveEvaluations : long.MaxValue / 2, UsualWork);
}
