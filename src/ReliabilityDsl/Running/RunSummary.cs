using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Running;

/// <summary>Gathers what some statements gave into a <see cref="RunRecord"/>.</summary>
internal static class RunSummary
{
    // The fields of a longer list of numbers are made only if they are written.
    private const int MostListedAtOnce = 1_000;

    // Each takes some dozens of conditional distributions to integrate.
    private const int MostConditionalMoments = 20;

    public static RunRecord Of(ScriptLoader loader, ScriptPass pass, IReadOnlyList<BoundStatement> statements, bool solved)
    {
        var constants = new FieldSet();
        foreach (var statement in statements)
        {
            foreach (var (name, value) in statement.Definitions)
            {
                if (name.Name != "_" && ToField(pass.Expansion, value) is { } field)
                    constants.Add(name.Name, field);
            }
        }

        List<Diagnostic> diagnostics =
        [
            .. loader.Diagnostics, .. pass.Diagnostics, .. statements.SelectMany(statement => statement.Diagnostics),
            .. solved && !pass.Expansion.Script.IsInteractive ? ResultReview.LateDependence(statements) : [],
        ];
        return new RunRecord
        {
            Constants = constants,
            Values = NumbersAmong(constants),
            Variables = Variables(statements.SelectMany(statement => statement.Variables), pass.CheckLinks()),
            Correlations = Correlations(statements),
            Copulas = [.. statements.SelectMany(statement => statement.Links).OfType<CopulaLink>().Select(Describe)],
            Output = solved ? ResultReview.WithDisagreements([.. statements.SelectMany(statement => statement.Output)]) : [],
            Diagnostics = diagnostics.Count == 0 ? [] : InReadingOrder(diagnostics, loader),
            Interrupted = pass.Interrupted,
            Sources = loader.Sources,
            Files = [.. loader.Files.Concat(statements.SelectMany(statement => statement.Files)).DistinctBy(file => file.FullPath)],
            Notes = [.. statements.SelectMany(statement => statement.Notes).Distinct()],
            SetFromFile = [.. loader.Values.Select(entry => entry.Name.Name)],
            Options = pass.Options,
        };
    }

    public static List<VariableSummary> Variables(IEnumerable<RandomVariable> variables, IReadOnlyList<Link> links)
    {
        var known = new Dictionary<Law, VariableSummary>();
        var conditionals = 0;
        return [.. variables.Where(variable => !variable.IsHidden).Select(variable => (known.GetValueOrDefault(variable.Law)
            ?? (known[variable.Law] = Describe(variable))) with { Name = variable.Name, Variable = variable })];

        VariableSummary Describe(RandomVariable variable)
        {
            var law = variable.Law;
            var unit = variable.Unit;
            var moments = law.Fixed is not null || ++conditionals <= MostConditionalMoments ? MarginalMoments.Of(law, links) : null;
            return new(
                variable.Name,
                law.Name,
                Finite(moments?.Mean),
                Finite(moments?.Sd),
                unit.Symbol,
                InUnit(law.Fixed?.Parameters ?? [], unit),
                law.Operands.Length == 0 ? [] : Ancestors(law));

            double? Finite(double? value) => value is { } number && double.IsFinite(number) ? unit.FromSI(number) : null;
        }
    }

    // A large group has millions of pairs, of which the console shows a few.
    private static ComputedList<CorrelationSummary> Correlations(IReadOnlyList<BoundStatement> statements)
    {
        var links = statements.SelectMany(statement => statement.Links).OfType<CorrelationLink>().ToList();
        var starts = new int[links.Count + 1];
        for (var i = 0; i < links.Count; i++)
            starts[i + 1] = starts[i] + links[i].PairCount;
        return new(starts[^1], index =>
        {
            var link = Array.BinarySearch(starts, index) is var found && found >= 0 ? found : ~found - 1;
            var pair = links[link].PairAt(index - starts[link]);
            return new(pair.A.Name, pair.B.Name, pair.Kind, pair.Stated, pair.Normal);
        });
    }

    private static NamedValues NumbersAmong(FieldSet constants)
    {
        var names = new List<string>();
        var values = new List<double>();
        var units = new List<Unit>();
        foreach (var (name, field) in constants)
        {
            if (field is not NumberField number)
                continue;
            names.Add(name);
            values.Add(number.Value);
            units.Add(number.Unit);
        }

        return new(names, values, units);
    }

    private static NamedValues InUnit(IReadOnlyList<ParameterValue> parameters, Unit unit)
    {
        var names = new string[parameters.Count];
        var values = new double[names.Length];
        var units = new Unit[names.Length];
        for (var i = 0; i < names.Length; i++)
        {
            names[i] = parameters[i].Name;
            values[i] = parameters[i].In(unit);
            units[i] = unit.Power(parameters[i].UnitPower);
        }

        return new(names, values, units);
    }

    private static List<string> Ancestors(Law law) =>
    [
        .. StandardSpace.NamedIn(law.Operands).OrderBy(given => given.Order)
            .Select(given => given.IsHidden ? StatisticalUncertainty.Label : given.Name).Distinct(),
    ];

    private static CopulaSummary Describe(CopulaLink link) => new(
        link.A.Name, link.B.Name, link.Copula.Name,
        new([.. link.Copula.Parameters.Select(p => p.Name)], [.. link.Copula.Parameters.Select(p => p.Value)]));

    // Errors first; a loaded file before the script that needs it.
    private static List<Diagnostic> InReadingOrder(IEnumerable<Diagnostic> diagnostics, ScriptLoader loader) =>
    [
        .. diagnostics.DistinctBy(diagnostic => (diagnostic.Span, diagnostic.Message))
            .OrderByDescending(diagnostic => diagnostic.Severity)
            .ThenByDescending(diagnostic => loader.Sources.IndexOf(diagnostic.Span.Source!) is >= 0 and var file ? file : int.MaxValue)
            .ThenBy(diagnostic => diagnostic.Span.Start)
            .Take(Limits.Errors),
    ];

    private static FieldSet? ToFields(Expansion expansion, RecordValue record)
    {
        var fields = new FieldSet();
        foreach (var (name, value) in record.Entries)
        {
            if ((value is StringValue text ? new TextField(text.Text) : ToField(expansion, value)) is not { } field)
                return null;
            fields.Add(name, field);
        }

        return fields;
    }

    private static Field? ToField(Expansion expansion, Value value)
    {
        switch (value)
        {
            case NumberValue { Node.IsConstant: true, Variable: null } number:
                var unit = expansion.UnitOf(number);
                return new NumberField(unit.FromSI(number.Node.Value), unit);
            case ConditionValue { Margin.IsConstant: true } condition:
                return double.IsNaN(condition.Margin.Value) ? NullField.Instance : new FlagField(condition.Margin.Value < 0);
            case ListValue { Items: NumberColumn column }:
                return column.ToField();
            case ListValue { Items: { Count: > MostListedAtOnce } numbers }
                when numbers.All(item => item is NumberValue { Node.IsConstant: true, Variable: null }):
                return new ListField(new ComputedList<Field>(numbers.Count, i => ToField(expansion, numbers[i])!));
            case ListValue list:
                var items = list.Items.Select(item => ToField(expansion, item)).TakeWhile(item => item is not null).ToList();
                return items.Count == list.Items.Count ? new ListField(items!) : null;
            case RecordValue { IsFromLibrary: false } record:
                return ToFields(expansion, record);
            default:
                return null;
        }
    }
}
