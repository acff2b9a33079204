using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>FORM, the analyses built on it, and FOSM.</summary>
internal static class FirstOrderOutline
{
    public static IEnumerable<Block> Of(FormResult form, Detail detail)
    {
        yield return ResultOutline.Headline(form);
        var effort = $"{Words.Count(form.Iterations, "iteration")}, {Words.Count(form.Evaluations, "evaluation")}";
        yield return new Prose(form.IsNearest == true ? $"{effort}; proved to be the nearest design point" : effort, Tone.Quiet);
        var blocks = form switch
        {
            SystemFormResult system => SystemOutline.Of(system, detail),
            SormResult sorm => Of(sorm, detail),
            SensitivityResult { DBetaDMean: not null } sensitivity => SensitivityOutline.Tables(sensitivity, detail),
            FactorsResult { PartialFactor: not null } factors => [Of(factors, detail)],
            _ => DesignPoint(form, detail),
        };
        foreach (var block in blocks)
            yield return block;
        if (form.Cases.Count > 0)
            yield return Cases(form, detail);
    }

    public static IEnumerable<Block> Of(FosmResult fosm, Detail detail)
    {
        yield return ResultOutline.Headline(fosm);
        if (fosm.Mean is not null)
            yield return new Prose(
                $"Linearised at the means: mean {Digits.Quantity(fosm.Mean, fosm.Unit)}, sd {Digits.Quantity(fosm.Sd, fosm.Unit)}.");
        if (fosm.Importance is { Count: > 0 } importance)
            yield return Importance(importance, detail);
    }

    public static Table Importance(NamedValues importance, Detail detail) =>
        Table.Of(importance.Keys).Folded(detail.Rows, name => importance[name])
        .Text("Variable", name => name)
        .Number("Importance", name => Digits.Share(importance[name]))
        .Bar(name => importance[name])
        .Build();

    public static IEnumerable<Block> DesignPoint(FormResult form, Detail detail)
    {
        if (form.DesignPoint is not { Count: > 0 } point)
            yield break;

        // A random function has one row, for its importance, in place of one for each mode.
        var rows = point.Keys.Select(RandomVariable.WholeOf).Distinct();
        yield return Table.Of(rows).Folded(detail.Rows, name => Entry(form.Importance, name))
            .Text("Variable", name => name)
            .Number("Design point", name => point.ContainsKey(name) ? Digits.Value(point[name]) : null)
            .Text("Unit", name => point.ContainsKey(name) ? point.UnitOf(name) : null)
            .Number("u*", name => point.ContainsKey(name) ? Digits.Fixed(Entry(form.U, name), 4) : null)
            .Number("α", name => point.ContainsKey(name) ? Digits.Fixed(Entry(form.Alpha, name), 4) : null)
            .Number("Importance", name => Digits.Share(Entry(form.Importance, name)))
            .Bar(name => Entry(form.Importance, name))
            .Build();
    }

    private static IEnumerable<Block> Of(SormResult sorm, Detail detail)
    {
        if (sorm.FormPf is not null)
        {
            Formula[] formulas =
            [
                new("FORM", sorm.FormPf), new("Breitung", sorm.Breitung), new("Hohenbichler", sorm.Hohenbichler), new("Tvedt", sorm.Tvedt),
            ];
            var table = Table.Of(formulas)
                .Text("Formula", formula => formula.Name)
                .Number("pf", formula => formula.Pf is null ? "does not hold" : Digits.Probability(formula.Pf))
                .Build();
            yield return sorm.Curvatures is { Count: > 0 } curvatures ? table with { Footnote = Curvatures(curvatures) } : table;
        }

        foreach (var block in DesignPoint(sorm, detail))
            yield return block;
    }

    private static string Curvatures(IReadOnlyList<double> curvatures) => curvatures.Count <= 8
        ? $"Principal curvatures: {string.Join(", ", curvatures.Select(curvature => Digits.Fixed(curvature, 4)))}"
        : $"{Words.Count(curvatures.Count)} principal curvatures, from {Digits.Fixed(curvatures[0], 4)} to " +
            $"{Digits.Fixed(curvatures[^1], 4)}";

    private static Table Of(FactorsResult result, Detail detail) => ByVariable(result, result.PartialFactor!, detail)
        .Text("Role", name => result.Role?.GetValueOrDefault(name).ToString().ToLowerInvariant())
        .Number("Characteristic", name => Digits.Value(Entry(result.CharacteristicValue, name)))
        .Text("Taken at", name => result.Fractiles.TryGetValue(name, out var fractile) ? Words.Percent(fractile, 6) : "mean")
        .Number("Design value", name => Digits.Value(Entry(result.DesignPoint, name)))
        .Text("Unit", name => result.CharacteristicValue?.UnitOf(name))
        .Number("Partial factor", name => Digits.Fixed(result.PartialFactor![name], 3))
        .Number("α", name => Digits.Fixed(Entry(result.Alpha, name), 3))
        .Build();

    private static Table Cases(FormResult form, Detail detail) =>
        Table.Of(form.Cases).Folded(detail.Rows / 2, term => term.Probability * term.Pf)
        .Text("Discrete values", term => ModelOutline.Listed(term.Values))
        .Number("Probability", term => Digits.Probability(term.Probability))
        .Number("pf given them", term => Digits.Probability(term.Pf))
        .Number("Share of pf", term => Digits.Share(term.Probability * term.Pf / form.Pf ?? double.NaN))
        .Bar(term => term.Probability * term.Pf / form.Pf)
        .Build();

    private static TableBuilder<string> ByVariable(FormResult form, NamedValues keys, Detail detail) =>
        Table.Of(keys.Keys).Folded(detail.Rows, name => Entry(form.Importance, name)).Text("Variable", name => name);

    private static double Entry(NamedValues? values, string name) => values?.ContainsKey(name) == true ? values[name] : double.NaN;

    private sealed record Formula(string Name, double? Pf);
}
