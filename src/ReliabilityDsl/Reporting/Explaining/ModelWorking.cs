using ReliabilityDsl.Dependence;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Explaining;

/// <summary>The working that comes before any analysis: parameters from moments, and correlations in normal space.</summary>
internal static class ModelWorking
{
    private const int LargestMatrix = 10;

    public static ExplainSection? Parameters(IReadOnlyList<VariableSummary> variables)
    {
        var shown = variables.Take(Explanation.MostRows).ToList();
        if (shown.Count == 0)
            return null;
        List<ExplainBlock> blocks =
        [
            new ExplainTable("", ["variable", "distribution", "mean μ", "sd σ", "c.o.v. V", "parameters"], shown.ConvertAll(Row)),
            .. shown.Select(variable => variable.Distribution).Distinct()
                .Where(family => Relation(family) is not null).Select(family => new ExplainText($"{family}: {Relation(family)}.")),
        ];
        if (shown.Exists(variable => variable.Parameters.ContainsKey("shift")))
            blocks.Add(new ExplainText("With a shift, these hold for X − shift."));
        return new ExplainSection("Parameters from moments", [.. blocks, .. More(variables.Count, "variable")]);
    }

    public static ExplainSection? Correlations(IReadOnlyList<CorrelationSummary> correlations, IEnumerable<Problem> problems)
    {
        if (correlations.Count == 0)
            return null;
        List<ExplainBlock> blocks =
        [
            new ExplainText(
                "Each variable is x = F⁻¹(Φ(z)) for a standard normal z. The z are correlated by ρ₀, chosen to give what was stated."),
            new ExplainTable(
                "", ["pair", "kind", "stated ρ", "normal ρ₀", "ρ₀/ρ"], [.. correlations.Take(Explanation.MostRows).Select(Row)]),
            .. More(correlations.Count, "pair"),
            .. correlations.Select(pair => pair.Kind).Distinct().Select(kind => new ExplainText(Adjustment(kind))),
        ];
        var groups = problems.SelectMany(problem => problem.Space.Groups).Where(group => group.Variables.Count <= LargestMatrix);
        blocks.AddRange(
            groups.DistinctBy(group => string.Join(' ', group.Variables.Select(variable => variable.Name))).Take(4).Select(Cholesky));
        return new ExplainSection("Correlations in normal space", blocks);
    }

    /// <summary>A line for the rows that a table left out, if it left any.</summary>
    public static IEnumerable<ExplainBlock> More(int rows, string noun) =>
        rows > Explanation.MostRows ? [new ExplainText($"And {Words.Count(rows - Explanation.MostRows, "more " + noun)}.")] : [];

    public static string Labelled(string name, string unit) => unit.Length == 0 ? name : $"{name} ({unit})";

    private static IReadOnlyList<ExplainCell> Row(VariableSummary variable) =>
    [
        Labelled(variable.Name, variable.Unit), variable.Distribution, variable.Mean ?? double.NaN, variable.Sd ?? double.NaN,
        variable is { Mean: { } mean and not 0, Sd: { } sd } ? sd / Math.Abs(mean) : double.NaN,
        variable.Given.Count > 0 ? $"given {Words.List(variable.Given)}"
            : string.Join(", ", variable.Parameters.Take(6).Select(parameter => $"{parameter.Key} = {Words.Number(parameter.Value, 5)}")),
    ];

    private static IReadOnlyList<ExplainCell> Row(CorrelationSummary pair) =>
        [$"{pair.A}, {pair.B}", pair.Kind.ToString().ToLowerInvariant(), pair.Stated, pair.Normal, pair.Normal / pair.Stated];

    private static ExplainTable Cholesky(CorrelatedGroup group) => new(
        "The Cholesky factor L of the matrix of ρ₀, which gives z = L·u from independent u",
        ["", .. group.Variables.Select(variable => $"u({variable.Name})")],
        [
            .. group.Variables.Select(IReadOnlyList<ExplainCell> (variable, i) =>
                [$"z({variable.Name})", .. group.Variables.Select((_, j) => (ExplainCell)(j <= i ? group.Factor!.Row(i)[j] : 0))]),
        ]);

    private static string Adjustment(CorrelationKind kind) => kind switch
    {
        CorrelationKind.Pearson =>
            "Pearson: ρ₀ solves ρ = E[(x₁ − μ₁)(x₂ − μ₂)]/(σ₁σ₂) over the bivariate normal density of z₁ and z₂ (Nataf).",
        CorrelationKind.Spearman => "Spearman: ρ₀ = 2·sin(πρ/6).",
        CorrelationKind.Kendall => "Kendall: ρ₀ = sin(πτ/2).",
        _ => "Normal: ρ₀ is as stated.",
    };

    private static string? Relation(string family) => Catalogue.BuiltIn.Find(family)?.MomentRelations;
}
