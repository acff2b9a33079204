using ReliabilityDsl.Fields;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Results;

/// <summary>How one requirement of <c>minimize</c> or <c>maximize</c> stands.</summary>
public sealed class RequirementStanding
{
    internal RequirementStanding(string text, Unit unit, Unit costUnit)
    {
        Text = text;
        ValueUnit = unit;
        CostUnit = costUnit;
    }

    /// <summary>The comparison, as the script wrote it.</summary>
    public string Text { get; }

    /// <summary>Its left side; null for a condition that compares no numbers.</summary>
    public double? Value { get; internal init; }

    /// <summary>Its right side.</summary>
    public double? Limit { get; internal init; }

    /// <summary>The unit of both; empty for plain numbers.</summary>
    public string Unit => ValueUnit.Symbol;

    /// <summary>Whether it is met, within the tolerance of the search.</summary>
    public bool IsMet { get; internal init; }

    /// <summary>Whether the optimum is up against it.</summary>
    public bool Binds { get; internal init; }

    /// <summary>The change in the best objective for each <see cref="Unit"/> that the limit is raised; null without slopes.</summary>
    public double? Cost { get; internal init; }

    /// <summary>The value with <c>solve</c> in place of FORM, where that was checked.</summary>
    public double? BySolve { get; internal init; }

    internal string Relation { get; init; } = "";

    internal Unit ValueUnit { get; }

    internal Unit CostUnit { get; }

    /// <summary>The standard error of the value, where it is sampled.</summary>
    internal double? Error { get; init; }

    /// <summary>Whether <see cref="BySolve"/> misses the limit by more than noise.</summary>
    internal bool FallsShort { get; init; }

    internal FieldSet Fields() => new()
    {
        { "text", Text },
        { "value", Value, ValueUnit },
        { "relation", Relation },
        { "limit", Limit, ValueUnit },
        { "met", IsMet },
        { "binds", Binds },
        { "cost", Cost, CostUnit },
        { "error", Error, ValueUnit },
        { "bySolve", BySolve, ValueUnit },
    };
}

/// <summary>A constant that ended at a bound, and the change in the best objective for each unit that the bound is raised.</summary>
internal sealed record BoundReached(string Name, bool IsUpper, double Cost, Unit CostUnit)
{
    public string Side => IsUpper ? "upper" : "lower";

    public FieldSet Fields() => new() { { "constant", Name }, { "side", Side }, { "cost", Cost, CostUnit } };
}

/// <summary>An analysis in an objective or a requirement, at the optimum; with its β at the script's values, and by <c>solve</c>.</summary>
internal sealed record InnerRow(string Subject, AnalysisResult Result, double? BetaAtStart, double? BetaBySolve)
{
    public FieldSet Fields() => new()
    {
        { "subject", Subject },
        { "method", Result.Method },
        { "beta", Result.Beta },
        { "pf", Result.Pf },
        { "betaAtStart", BetaAtStart },
        { "betaBySolve", BetaBySolve },
    };
}

/// <summary>Where a search from another start ended.</summary>
internal sealed record OtherOptimum(NamedValues Values, double Objective)
{
    public FieldSet Fields(Unit unit) => new() { { "values", Values }, { "objective", Objective, unit } };
}
