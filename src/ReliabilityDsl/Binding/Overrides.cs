using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>
/// <c>--set NAME=VALUE</c> and <c>--set-file</c>: another value for a top-level constant, of the same kind and dimension.
/// </summary>
internal static class Overrides
{
    private static readonly Code Invalid = new(
        "invalid-override",
        "`--set NAME=VALUE` replaces a constant that the script defines with `let` at the top level: a number, a boolean, a string, or " +
        "a list or record of them. `NAME.FIELD=VALUE` replaces one field of a record. The value is written as in a script, with a " +
        "decimal point; a bare number takes the constant's own unit.");

    public static Value Apply(Expansion expansion, NameSyntax name, Value original)
    {
        if (!Names(expansion.Script).Any())
            return original;
        var whole = KeyFor(expansion.Script, name.Name) is { } key ? Replaced(expansion, name, original, key) : original;
        return WithFieldsSet(expansion, name, whole);
    }

    /// <summary>Every name that is set, in either way.</summary>
    public static IEnumerable<string> Names(ScriptContext script) => script.Overrides.Keys.Concat(script.OverridesFromFile.Keys);

    /// <summary>An error for each name of the file that <c>--set</c> has too.</summary>
    public static IEnumerable<Diagnostic> SetTwice(ScriptContext script) =>
        from entry in script.OverridesFromFile
        where script.Overrides.Keys.Contains(entry.Key, LookAlikes.Comparer)
        select Invalid.Error(entry.Value.Span, $"`{entry.Key}` is given a value both here and by --set.").Diagnostic;

    private static Value WithFieldsSet(Expansion expansion, NameSyntax name, Value value)
    {
        var prefix = name.Name + ".";
        var wanted = Names(expansion.Script).Where(key => key.StartsWith(prefix, StringComparison.Ordinal))
            .Select(key => key[prefix.Length..].Split('.')[0])
            .ToList();
        if (wanted.Count == 0)
            return value;
        if (value is not RecordValue record)
            throw Invalid.Error(name.Span, $"`{prefix}{wanted[0]}` cannot be set, because `{name.Name}` is {value.Kind}, not a record.");
        if (wanted.Find(field => record.Find(field) is null) is { } unknown)
            throw Invalid.Error(name.Span, $"`{prefix}{unknown}` cannot be set: `{name.Name}` has {Words.List(record.Names, most: 20)}.");
        var values = record.Entries.Select(entry => Apply(expansion, name with { Name = prefix + entry.Name }, entry.Value));
        return record with { Values = expansion.List([.. values], name.Span) };
    }

    private static Value Replaced(Expansion expansion, NameSyntax name, Value original, string key)
    {
        if (!IsConstant(expansion, original))
        {
            var kind = original is NumberValue or ConditionValue or ListValue or RecordValue ? "not a constant" : original.Kind;
            throw Invalid.Error(name.Span, $"`{name.Name}` cannot be set, because it is {kind}.");
        }

        if (!expansion.Script.Overrides.TryGetValue(key, out var text))
            return Fitted(expansion, expansion.Evaluate(expansion.Script.OverridesFromFile[key], Scope.Empty), original, name.Name);
        if (original is StringValue && !text.StartsWith('"'))
            return new StringValue(text);
        var source = new SourceText(text, $"--set {name.Name}");
        return Fitted(expansion, expansion.Evaluate(ScriptParser.ParseExpression(source), Scope.Empty), original, name.Name);
    }

    /// <summary>An error for each override that names no constant of the script.</summary>
    public static IEnumerable<Diagnostic> Unmatched(IEnumerable<string> overridden, IReadOnlyList<StatementSyntax> statements)
    {
        var constants = statements.Where(statement => statement is not RandomSyntax).SelectMany(SyntaxNames.Defined)
            .Select(name => name.Name).ToHashSet();
        foreach (var name in overridden.Where(name => LookAlikes.Among(constants, name) is null && !constants.Contains(name.Split('.')[0])))
        {
            yield return statements.SelectMany(SyntaxNames.Defined).FirstOrDefault(defined => defined.Name == name) is { } variable
                ? Invalid.Error(variable.Span, $"`{name}` cannot be set, because it is a random variable.",
                    "Name its mean or sd with `let`, and set that.").Diagnostic
                : Invalid.Error(
                    default,
                    $"`{name}` cannot be set, because the script defines no such constant.",
                    Spelling.Nearest(name, constants) is { } nearest ? $"Did you mean `{nearest}`?" : null).Diagnostic;
        }
    }

    /// <summary>
    /// A number as a value of something measured in <paramref name="unit"/>, in SI. One written without a unit is in that unit,
    /// but for an angle such as <c>pi / 6</c>.
    /// </summary>
    public static double InUnit(Expansion expansion, Argument argument, Unit unit, string purpose)
    {
        var number = argument.AsNumber();
        if (number is { Dimension.IsPlain: true, Written: null } && !(unit.IsAngle && number.Mark == NumberMark.Radians))
            return unit.ToSI(argument.AsConstant(expansion));
        argument.AsMeasure(unit, purpose);
        UnitSlips.CheckValueOf(expansion, unit, argument);
        return argument.AsConstant(expansion);
    }

    private static string? KeyFor(ScriptContext script, string name) =>
        script.Overrides.ContainsKey(name) || script.OverridesFromFile.ContainsKey(name) ? name
        : Names(script).FirstOrDefault(key => LookAlikes.Comparer.Equals(key, name) && !script.Declarations.ContainsKey(key));

    private static bool IsConstant(Expansion expansion, Value value) => value switch
    {
        NumberValue number => number.Variable is null && (number.Node.IsConstant || expansion.IsPending(number.Node)),
        ConditionValue condition => condition.Margin.IsConstant || expansion.IsPending(condition.Margin),
        ListValue list => list.Items.All(item => IsConstant(expansion, item)),
        RecordValue record => IsConstant(expansion, record.Values),
        _ => value is StringValue,
    };

    private static Value Fitted(Expansion expansion, Argument given, Value original, string name)
    {
        switch (original)
        {
            case NumberValue { FitsAnyDimension: true }:
                given.AsConstant(expansion);
                return given.Value;
            case NumberValue number:
                var unit = expansion.UnitOf(number);
                return unit.Measured(expansion.Graph.Constant(InUnit(expansion, given, unit, $"`{name}`")));
            case ListValue { Items.Count: > 0 } list:
                var typical = list.Items.FirstOrDefault(item => item is not NumberValue { FitsAnyDimension: true }) ?? list.Items[0];
                if (given.Value is ListValue { Items: NumberColumn column } whole && !list.IsTuple)
                {
                    // They are all alike, so the first stands for them in every check.
                    var first = (NumberValue)Fitted(expansion, new(column[0], given.Span), typical, name);
                    var takesAnyUnit = typical is NumberValue { FitsAnyDimension: true };
                    return takesAnyUnit ? whole : whole with { Items = column.For(expansion.UnitOf(first)) };
                }

                var fitted = given.AsItems().Select((item, i) =>
                    Fitted(expansion, item, list.IsTuple && i < list.Items.Count ? list.Items[i] : typical, name));
                return expansion.List([.. fitted], given.Span) with { IsTuple = list.IsTuple };
            case RecordValue record:
                var values = Records.Paired(new(record, given.Span), given)
                    .Select(pair => Fitted(expansion, pair.Right, pair.Left.Value, name));
                return new RecordValue(record.Names, expansion.List([.. values], given.Span));
            default:
                return given.Value.GetType() == original.GetType() ? given.Value : throw ValueErrors.WrongKind(given, original.Kind);
        }
    }
}
