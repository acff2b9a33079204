using ReliabilityDsl.Dependence;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>The constants, the variables and their dependence.</summary>
internal static class ModelOutline
{
    public static IEnumerable<Section> Of(RunRecord run, Detail detail) =>
        new[] { Constants(run, detail), Variables(run, detail), Dependence(run, detail) }.OfType<Section>();

    public static Section? Constants(RunRecord run, Detail detail) => !run.Constants.Names.Any() ? null : new Section(
        "Constants",
        [
            Table.Of(run.Constants.Names).Folded(detail.Rows)
                .Text("", name => name)
                .Text("", name => FieldOutline.Inline(run.Constants[name]!))
                .Build(),
        ]);

    public static Section? Variables(RunRecord run, Detail detail) => run.Variables.Count == 0 ? null : new Section(
        "Variables",
        [
            Table.Of(Distinct(run.Variables)).Folded(detail.Rows)
                .Text("Name", variable => variable.Name)
                .Text("Distribution", variable =>
                    variable.Variable.Process is { } process ? $"{process.Name} of {variable.Distribution}" : variable.Distribution)
                .Number("Mean", variable => Digits.Value(variable.Mean))
                .Number("sd", variable => Digits.Value(variable.Sd))
                .Text("Unit", variable => variable.Unit)
                .Number("c.o.v.", CovOf)
                .Text("Parameters", ParametersOf)
                .Build(),
        ]);

    public static Section? Dependence(RunRecord run, Detail detail)
    {
        var blocks = new List<Block>();
        if (run.Correlations.Count > 0)
        {
            blocks.Add(Table.Of(run.Correlations).Folded(detail.Rows)
                .Text("Pair", pair => $"{pair.A}, {pair.B}")
                .Text("Kind", pair => pair.Kind == CorrelationKind.Normal ? "normal" : pair.Kind.ToString())
                .Number("Correlation", pair => Digits.Value(pair.Stated, 6))
                .Number("Of the underlying normals", pair => Digits.Value(pair.Normal, 6))
                .Build());
        }

        if (run.Copulas.Count > 0)
        {
            blocks.Add(Table.Of(run.Copulas).Folded(detail.Rows)
                .Text("Pair", pair => $"{pair.A}, {pair.B}")
                .Text("Copula", pair => pair.Copula)
                .Text("Parameters", pair => Listed(pair.Parameters))
                .Build());
        }

        return blocks.Count == 0 ? null : new Section("Dependence", blocks);
    }

    /// <summary>The variables, with each run of like ones from a list as one: X[1..1000].</summary>
    public static List<VariableSummary> Distinct(IReadOnlyList<VariableSummary> variables)
    {
        var distinct = new List<VariableSummary>();
        for (int first = 0, last = 0; first < variables.Count; first = ++last)
        {
            while (last + 1 < variables.Count && AreAlike(variables[first], variables[last + 1]))
                last++;
            var head = variables[first];
            var tail = variables[last].Name;
            distinct.Add(last == first ? head : head with { Name = $"{head.Name[..^1]}..{tail[(tail.IndexOf('[') + 1)..]}" });
        }

        return distinct;
    }

    public static string Listed(NamedValues values) =>
        string.Join(", ", values.Keys.Take(8).Select(name => $"{name} = {Digits.Value(values[name])}")) + (values.Count > 8 ? ", …" : "");

    /// <summary>The few coordinates of a point that weigh most, in the order of declaration.</summary>
    public static string Point(NamedValues point, Func<string, double> weight)
    {
        var kept = point.Keys.OrderByDescending(weight).Take(4).ToHashSet();
        var shown = point.Where(entry => kept.Contains(entry.Key))
            .Select(entry => $"{entry.Key} = {Digits.Quantity(entry.Value, point.UnitOf(entry.Key), 4)}");
        return string.Join(", ", shown) + (point.Count > kept.Count ? ", …" : "");
    }

    private static bool AreAlike(VariableSummary a, VariableSummary b) =>
        a.Name.IndexOf('[') is > 0 and var stem && b.Name.AsSpan().StartsWith(a.Name.AsSpan(0, stem + 1))
        && (a.Distribution, a.Mean, a.Sd) == (b.Distribution, b.Mean, b.Sd)
        && a.Parameters.Values.SequenceEqual(b.Parameters.Values) && a.Given.SequenceEqual(b.Given);

    // A mean of about 0 has no meaningful c.o.v.
    private static string CovOf(VariableSummary variable) =>
        variable.Mean is { } mean && Math.Abs(mean) > 1e-4 * variable.Sd ? Digits.Percent(variable.Sd / Math.Abs(mean), 3) : "";

    // A normal's parameters are the mean and sd beside them.
    private static string ParametersOf(VariableSummary variable) =>
        variable.Given.Count > 0 ? $"given {Words.List(variable.Given, most: 6)}"
        : variable.Parameters.Keys.All(name => name is "mean" or "sd") ? ""
        : Listed(variable.Parameters);
}
