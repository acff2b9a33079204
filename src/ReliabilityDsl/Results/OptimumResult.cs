using ReliabilityDsl.Fields;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Results;

/// <summary>What <c>minimize</c> and <c>maximize</c> give. It has no pf of its own.</summary>
public sealed record OptimumResult : AnalysisResult
{
    internal OptimumResult(string method)
        : base(method)
    {
    }

    /// <summary>The constants at the optimum; null if none was found.</summary>
    public NamedValues? Values { get; internal init; }

    /// <summary>The objective there.</summary>
    public double? Objective { get; internal init; }

    /// <summary>The objective's unit; empty for a plain number.</summary>
    public string Unit => ObjectiveUnit.Symbol;

    /// <summary>The standard error of each value, where an analysis samples.</summary>
    public NamedValues? ValueErrors { get; internal init; }

    /// <summary>The standard error of the objective, where an analysis samples.</summary>
    public double? ObjectiveError { get; internal init; }

    /// <summary>Where there is no optimum: the nearest miss, or the best point before it ran off or was interrupted.</summary>
    public NamedValues? BestFound { get; internal init; }

    /// <summary>How each requirement stands at <see cref="Values"/>, or else at <see cref="BestFound"/>.</summary>
    public IReadOnlyList<RequirementStanding> Requirements { get; internal init; } = [];

    /// <inheritdoc/>
    public override bool IsTrustworthy => Converged && IsConfirmed;

    /// <summary>Whether the point was shown to be an optimum, and every analysis there may be relied on.</summary>
    internal bool IsConfirmed { get; init; }

    /// <summary>What was searched, as <see cref="AnalysisResult.Problem"/> is for other analyses.</summary>
    internal object? Goal { get; init; }

    internal bool IsLeast { get; init; }

    internal Unit ObjectiveUnit { get; init; } = Units.Unit.None;

    internal double? ObjectiveBySolve { get; init; }

    /// <summary>That of an analysis, if the values change with it.</summary>
    internal Field? Seed { get; init; }

    internal bool IsSampled => ValueErrors is not null;

    internal IReadOnlyList<BoundReached> AtBounds { get; init; } = [];

    /// <summary>Whether more limits bind than it takes to fix the optimum, so that their costs are not unique.</summary>
    internal bool AreCostsShared { get; init; }

    internal IReadOnlyList<InnerRow> Analyses { get; init; } = [];

    internal IReadOnlyList<OtherOptimum> Others { get; init; } = [];

    internal int Starts { get; init; }

    internal int Trials { get; init; }

    internal int UndefinedTrials { get; init; }

    /// <summary>How many combinations of listed values were tried, and how many there are.</summary>
    internal (int Tried, double All)? Combinations { get; init; }

    internal override NamedValues? Decided => Values;

    internal override bool IsOfLimitState => false;

    internal override Finding Finding => new(
        Question.Decision,
        [.. (Values?.Keys ?? []).Take(Finding.MostFigures).Select(FigureOf)],
        $"The values that make the objective {(IsLeast ? "least" : "greatest")}" +
        (Requirements.Count > 0 ? " and meet the requirements." : ".") +
        (Values?.Count > Finding.MostFigures ? " The rest are below." : "") +
        (Requirements.Any(requirement => requirement.FallsShort) ? " By `solve`, not all of those are met." : ""))
    {
        Qualifiers = Objective is { } objective ? [$"objective {WithError(objective, ObjectiveError, Unit)}"] : [],
        Standing = IsSampled ? "estimate" : Analyses.Count > 0 ? "approximation" : "optimum",
    };

    /// <summary>"3.61 ± 0.02 mm", to about one digit past the error.</summary>
    internal static string WithError(double value, double? error, string unit)
    {
        const int MostDigits = 6;
        if (error is not (> 0 and var known))
            return Digits.Quantity(value, unit, MostDigits);
        var digits = (int)Math.Clamp(Math.Ceiling(Math.Log10(Math.Abs(value) / known)) + 1, 2, MostDigits);
        return $"{Digits.Value(value, digits)} ± {Digits.Quantity(known, unit, 2)}";
    }

    internal string FigureOf(string name) => $"{name} = {WithError(Values![name], ValueErrors?[name], Values.UnitOf(name))}";

    internal override OptimumResult WithoutSearch() => this with { Goal = null };

    internal override void AddFields(FieldSet fields)
    {
        fields.Add("values", Values);
        fields.Add("objective", Objective, ObjectiveUnit);
        fields.Add("valueErrors", ValueErrors);
        fields.Add("objectiveError", ObjectiveError, ObjectiveUnit);
        fields.Add("objectiveBySolve", ObjectiveBySolve, ObjectiveUnit);
        fields.Add("bestFound", BestFound);
        fields.Add("requirements", new ListField([.. Requirements.Select(requirement => requirement.Fields())]) { IsMixed = true });
        fields.Add("atBounds", new ListField([.. AtBounds.Select(bound => bound.Fields())]) { IsMixed = true });
        fields.Add("costsShared", AreCostsShared);
        fields.Add("analyses", Analyses.Select(row => row.Fields()));
        fields.Add("otherOptima", Others.Select(other => other.Fields(ObjectiveUnit)));
        fields.Add("starts", Starts);
        fields.Add("trials", Trials);
        fields.Add("seed", Seed);
    }
}
