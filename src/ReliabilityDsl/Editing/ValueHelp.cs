using ReliabilityDsl.Binding;
using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Editing;

/// <summary>Words for the values that checking a script found.</summary>
internal static class ValueHelp
{
    // The fractiles that design codes take as characteristic of a resistance and of a load.
    private const double Tail = 0.05;
    private const int MostItems = 8;
    private const int LongestText = 300;

    /// <summary>The value of a piece of the script; null if it has none, or holds a name that is local to the code around it.</summary>
    public static Value? Evaluate(EditedScript script, NameIndex names, SourceSpan span) =>
        names.Within(span).Any(each =>
            each is { Role: NameRole.Use, Declaration: { IsTopLevel: false } local } && local.Span.Start < span.Start)
            ? null
            : script.Checked?.Evaluate(span.Text);

    /// <summary>A few words for a list of names.</summary>
    public static string? Brief(EditedScript script, Declaration declaration) =>
        declaration.Parameters.Count > 0 ? $"{declaration.Name}({string.Join(", ", declaration.Parameters.Select(each => each.Name))})"
        : script.Checked?.ValueOf(declaration) is { } value ? Brief(script, value)
        : null;

    public static string Brief(EditedScript script, Value value) => value switch
    {
        NumberValue { Variable: { } variable } => variable.Law.Name,
        NumberValue { Node.IsConstant: true } number => script.Checked!.Pass.Expansion.Show(number),
        NumberValue { Dimension.IsPlain: false } number => number.Dimension.InWords(),
        _ => value.Kind,
    };

    public static HelpText Describe(ScriptPass pass, string name, Value value)
    {
        lock (pass)
        {
            return value switch
            {
                NumberValue { Variable: { } variable } => new(pass.Expansion.Show(value), [.. Statistics(pass, variable)]),
                ListValue { Items: [NumberValue { Variable: { } first } item, ..] } list => new(
                    pass.Expansion.Show(item), [$"The first of {Words.Count(list.Items.Count, "item")}.", .. Statistics(pass, first)]),
                LawValue law => new($"{name} = {Shown(pass, law)}", [.. Statistics(pass, new(name, 0, law.Law, law.Unit))]),
                NumberValue { Dimension.IsPlain: false } number => new($"{name} = {Shown(pass, number)}", [Measure(pass, number)]),
                _ => new($"{name} = {Shown(pass, value)}", []),
            };
        }
    }

    private static string Measure(ScriptPass pass, NumberValue number)
    {
        var words = number.Dimension.InWords();
        return $"{char.ToUpperInvariant(words[0])}{words[1..]}, in `{pass.Expansion.UnitOf(number).Symbol}`.";
    }

    // As print shows it, but shorter, and with words for what no analysis has given yet.
    private static string Shown(ScriptPass pass, Value value)
    {
        var text = value switch
        {
            NumberValue { Node: { IsConstant: false } node } when pass.Expansion.IsPending(node) || !StandardSpace.NamedIn([node]).Any() =>
                "a number that is known once the script is run",
            ConditionValue { Margin: var margin } when pass.Expansion.IsPending(margin) =>
                "a condition that is known once the script is run",
            ListValue { IsTuple: false, Items: var items } when items.Count > MostItems =>
                $"[{Join(items.Take(MostItems))}; … {Words.Count(items.Count, "item")} in all]",
            ListValue { IsTuple: false, Items: var items } => $"[{Join(items)}]",
            ResultValue result => $"the result of {result.Analysis.Name}",
            StringValue quoted => $"\"{quoted.Text}\"",
            _ => pass.Expansion.Show(value),
        };
        return text.Length <= LongestText ? text : text[..LongestText] + "…";

        string Join(IEnumerable<Value> items) => string.Join("; ", items.Select(item => Shown(pass, item)));
    }

    private static IEnumerable<string> Statistics(ScriptPass pass, RandomVariable variable)
    {
        var summary = RunSummary.Variables([variable], pass.CheckLinks())[0];
        var moments = $"mean {Digits.Quantity(summary.Mean, summary.Unit)}, sd {Digits.Quantity(summary.Sd, summary.Unit)}";
        yield return summary is { Mean: { } mean and not 0, Sd: { } sd }
            ? $"{moments}, cov {Digits.Percent(sd / Math.Abs(mean), 3)}"
            : moments;
        yield return variable.Law.Fixed is { } distribution
            ? $"5% value {InUnit(distribution.Quantile(Tail))}, 95% value {InUnit(distribution.Isf(Tail))}"
            : $"It depends on other variables, so its 5% and 95% values take `simulate {variable.Name}`.";

        string InUnit(double value) => Digits.Quantity(variable.Unit.FromSI(value), summary.Unit);
    }
}
