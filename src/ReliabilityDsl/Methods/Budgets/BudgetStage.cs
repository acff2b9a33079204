namespace ReliabilityDsl.Methods.Budgets;

/// <summary>What one stage of a method may spend. These are limits: most stages stop far short, and leave the rest to the next.</summary>
/// <param name="Share">The part that it may take of what is left when it starts.</param>
internal sealed record BudgetStage(double Share)
{
    /// <summary>The share where the script gave <c>samples</c>.</summary>
    public double ShareOfSamples { get; init; } = Share;

    /// <summary>A cap on its work, however much is left.</summary>
    public double MostWork { get; init; } = double.MaxValue;

    /// <summary>A cap on its work as a part of <see cref="Budget.UsualWork"/>, which holds even under a huge <c>samples</c>.</summary>
    public double? MostOfUsualWork { get; init; }
}
