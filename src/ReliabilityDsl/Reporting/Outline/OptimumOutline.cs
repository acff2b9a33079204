using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>The result of a search: the values, how each requirement stands, and the analyses there.</summary>
internal static class OptimumOutline
{
    private const string CostNote = "Cost is the change in the best objective for each unit that the limit or bound is raised.";

    public static IEnumerable<Block> Of(OptimumResult optimum, Detail detail)
    {
        var isBrief = optimum.Values?.Count <= Finding.MostFigures;
        if (optimum.Objective is null)
            yield return ResultOutline.NoAnswer;
        else
            yield return isBrief ? Answer.Of(optimum.Finding) : new Answer(optimum.Finding.Qualifiers);
        yield return new Prose(Account(optimum), Tone.Quiet);
        if ((optimum.Values ?? optimum.BestFound) is { } values && (!isBrief || optimum.AtBounds.Count > 0))
            yield return Constants(optimum, values);
        if (optimum.Requirements.Count > 0)
            yield return Requirements(optimum, detail);
        if (optimum.Analyses.Count > 0)
            yield return Analyses(optimum, detail);
    }

    private static string Account(OptimumResult optimum)
    {
        string?[] sentences =
        [
            optimum.Combinations is var (tried, all) && tried == all && all > 1 ? $"All {Words.Count(tried)} choices were tried." : null,
            $"{Words.Count(optimum.Trials, "point")}{(optimum.Starts > 0 ? $" from {Words.Count(optimum.Starts, "start")}" : "")}" +
                (optimum.UndefinedTrials > 0 ? $"; at {Words.Count(optimum.UndefinedTrials)} of them the script had no value." : "."),
            optimum.IsSampled ? "Each ± is a standard error from sampling." : null,
            optimum.AreCostsShared ? "More limits bind than it takes to fix the optimum, so they could share their cost otherwise." : null,
            optimum.ObjectiveBySolve is { } other ? $"By `solve`, the objective here is {Digits.Quantity(other, optimum.Unit, 4)}." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static Table Constants(OptimumResult optimum, NamedValues values)
    {
        var bounds = optimum.AtBounds.ToDictionary(bound => bound.Name);
        return Table.Of(values.Keys)
            .Text("Constant", name => name)
            .Number(optimum.Converged ? "Value" : "Best found", name =>
                OptimumResult.WithError(values[name], optimum.ValueErrors?[name], values.UnitOf(name)))
            .Text("Bound", name => bounds.GetValueOrDefault(name)?.Side)
            .Number("Cost", name => bounds.TryGetValue(name, out var bound) ? Digits.Quantity(bound.Cost, bound.CostUnit.Symbol, 4) : "")
            .Build() with
        {
            Footnote = bounds.Count > 0 && !optimum.Requirements.Any(HasCost) ? CostNote : null,
        };
    }

    private static bool HasCost(RequirementStanding requirement) => requirement is { Binds: true, Cost: not null };

    private static Table Requirements(OptimumResult optimum, Detail detail)
    {
        var table = Table.Of(optimum.Requirements.Select((each, i) => new Numbered<RequirementStanding>(i + 1, each)))
            .Folded(detail.Rows, row => !row.Item.IsMet ? 3 : row.Item.FallsShort ? 2 : row.Item.Binds ? 1 : 0)
            .Number("", row => Digits.Whole(row.Number))
            .Text("Requirement", row => row.Item.Text)
            .Number("Value", row => row.Item.Value is { } value ? OptimumResult.WithError(value, row.Item.Error, row.Item.Unit) : "")
            .Number("Limit", row => row.Item.Limit is null ? "" : Digits.Quantity(row.Item.Limit, row.Item.Unit, 6))
            .Text("Standing", row => !row.Item.IsMet ? "NOT MET" : row.Item.Binds ? "binds" : "met")
            .Number("Cost", row => HasCost(row.Item) ? Digits.Quantity(row.Item.Cost, row.Item.CostUnit.Symbol, 4) : "")
            .Number("By solve", row => row.Item.BySolve is null ? "" : Digits.Quantity(row.Item.BySolve, row.Item.Unit, 3))
            .Toned(row => !row.Item.IsMet ? Tone.Bad : row.Item.FallsShort ? Tone.Doubt : Tone.Plain)
            .Build();
        return optimum.Requirements.Any(HasCost) ? table with { Footnote = $"{table.Footnote} {CostNote}".TrimStart() } : table;
    }

    private static Table Analyses(OptimumResult optimum, Detail detail) =>
        Table.Of(optimum.Analyses.Select((row, i) => new Numbered<InnerRow>(i + 1, row)))
            .Folded(detail.Rows, row => row.Item.Result.Warnings.Count > 0 ? double.PositiveInfinity : -row.Item.Result.Beta ?? 0)
            .Number("", row => Digits.Whole(row.Number))
            .Text("Analysis", row => $"{ResultOutline.NameOf(row.Item.Result.Method)} of {row.Item.Subject}")
            .Number("β at start", row => row.Item.BetaAtStart is null ? "" : Digits.Fixed(row.Item.BetaAtStart, 4))
            .Number("β", row => row.Item.Result.Pf is null ? "" : Digits.Beta(row.Item.Result))
            .Number("pf", row => row.Item.Result.Pf is null ? "" : Digits.Pf(row.Item.Result))
            .Number("β by solve", row => row.Item.BetaBySolve is null ? "" : Digits.Fixed(row.Item.BetaBySolve, 2))
            .Text("Note", row => string.Join(", ", row.Item.Result.Warnings.Select(warning => warning.Code).Distinct()))
            .Toned(row => row.Item.Result.IsTrustworthy ? Tone.Plain : Tone.Doubt)
            .Build();
}
