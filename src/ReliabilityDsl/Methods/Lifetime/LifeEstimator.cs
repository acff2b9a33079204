using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>Importance sampling of histories from tilts that no longer change, so every mean is unbiased.</summary>
/// <param name="title">What to call it.</param>
/// <param name="run">The streams.</param>
/// <param name="sampler">Draws the histories.</param>
/// <param name="marks">Where they are read.</param>
/// <param name="unit">About the size of pf.</param>
/// <param name="workEach">That of one history.</param>
internal sealed class LifeEstimator(string title, SamplingRun run, HistorySampler sampler, Marks marks, double unit, double workEach)
{
    // Fewer histories may all lack a kind that is rare and heavy.
    private const int FewestHistories = 500;

    private double doubt;

    public string Title => title;

    /// <summary>Of first failing after the age that was survived.</summary>
    public RunningEstimate Estimate { get; } = new(unit) { LeastCount = FewestHistories };

    public LifeSums Ladder { get; } = new(marks.Ladder);

    public LifeSums Points { get; } = new(marks.Points);

    /// <summary>How far approximate formulas may have moved the estimate, as a part of it.</summary>
    public double Doubt => doubt > 0 ? doubt / Estimate.Sums.Count / Estimate.Sums.Mean : 0;

    public bool WasUnproved { get; private set; }

    /// <summary>The time that goes with the point at which g was undefined.</summary>
    public double? UndefinedAt { get; private set; }

    /// <summary>Samples until it is done, or the budget is spent.</summary>
    public void Run(double cov, Budget budget, Func<bool> isDone, long mostHistories = long.MaxValue)
    {
        if (isDone())
            return;
        sampler.Run(run, Math.Min(mostHistories, budget.Affordable(workEach)), Estimate.Sums, isPilot: false, batch =>
        {
            Estimate.Add(batch.Failing, batch.Failing.Count, workEach, run, budget, cov);
            Ladder.Add(batch.Ladder);
            Points.Add(batch.Points);
            doubt += batch.Doubt;
            WasUnproved |= batch.WasUnproved;
            UndefinedAt ??= batch.UndefinedAt;
            return !isDone() && !(Estimate.IsMostlyUndefined && Estimate.Sums.Count >= FewestHistories);
        });
    }
}
