using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Values as <c>print</c> and <c>check</c> show them.</summary>
internal static class ValueText
{
    private const int Digits = 7;
    private const int MostItems = 1_000;

    public static string Show(this Expansion expansion, Value value) => value switch
    {
        NumberValue { Node.IsConstant: true } number => Measure(number.Node.Value, expansion.UnitOf(number)),
        NumberValue { Variable: { } variable } => $"{variable.Name} ~ {Show(variable.Law, variable.Unit)}",
        NumberValue number => $"a random quantity of {VariablesIn(number.Node)}",
        ConditionValue { Margin.IsConstant: true } condition =>
            condition.Margin.Value < 0 ? "true" : condition.Margin.Value >= 0 ? "false" : "undefined",
        ConditionValue condition => $"a condition on {VariablesIn(condition.Margin)}",
        StringValue text => text.Text,
        ListValue { IsTuple: true } tuple => $"({string.Join(", ", tuple.Items.Select(expansion.Show))})",
        ListValue { TotalItems: > MostItems } list => $"a list of {Words.Count(list.Items.Count, "item")}",
        ListValue list => $"[{string.Join("; ", list.Items.Select(expansion.Show))}]",
        RecordValue { Values.TotalItems: > MostItems } large => $"a record of {Words.List(large.Names, most: 20)}",
        RecordValue own => $"{{ {string.Join("; ", own.Entries.Select(entry => $"{entry.Name} = {expansion.Show(entry.Value)}"))} }}",
        LawValue law => Show(law.Law, law.Unit),
        CopulaValue { Copula: var copula } =>
            $"{copula.Name}({Pairs(copula.Parameters.Select(p => (p.Name, Words.Number(p.Value, Digits))))})",
        ResultValue { Result: { } result } => Show(result),
        ResultPartValue record => Pairs(record.Fields.Take(MostItems).Select(entry =>
            (entry.Key, expansion.Show(ResultFields.ToValue(expansion, entry.Value, record.Trustworthy, default))))),
        _ => value.Kind,
    };

    public static string Show(this Expansion expansion, Comparison comparison)
    {
        var symbol = comparison.Operator switch
        {
            BinaryOperator.Less => "<",
            BinaryOperator.LessOrEqual => "<=",
            BinaryOperator.Greater => ">",
            BinaryOperator.GreaterOrEqual => ">=",
            BinaryOperator.Equal => "=",
            _ => "<>",
        };
        return $"{expansion.Show(comparison.Left)} {symbol} {expansion.Show(comparison.Right)}";
    }

    private static string Measure(double value, Units.Unit unit) => Show(unit.FromSI(value), unit);

    private static string VariablesIn(params Graph.Node[] nodes) =>
        Words.List(StandardSpace.NamedIn(nodes).OrderBy(variable => variable.Order).Select(variable => variable.Name));

    private static string Show(Law law, Units.Unit unit) =>
        law.Predictive is not null ? $"{law.Name} with uncertain parameters"
        : law.Fixed is not { } distribution ? $"{law.Name} given {VariablesIn(law.Operands)}"
        : $"{law.Name}({Pairs(distribution.Parameters.Select(p => (p.Name, Show(p.In(unit), unit.Power(p.UnitPower)))))})";

    private static string Show(double inUnit, Units.Unit unit) => $"{Words.Number(inUnit, Digits)} {unit.Symbol}".TrimEnd();

    private static string Show(AnalysisResult result) =>
        result.Pf is { } pf ? $"{result.Method}: pf = {Words.Number(pf, 4)}, beta = {Words.Number(result.Beta ?? double.NaN, 5)}"
        : result.Converged ? $"the result of {result.Method}" : $"{result.Method}: no answer";

    private static string Pairs(IEnumerable<(string Name, string Text)> pairs) =>
        string.Join(", ", pairs.Select(pair => $"{pair.Name} = {pair.Text}"));
}
