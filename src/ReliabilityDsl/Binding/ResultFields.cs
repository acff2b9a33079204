using ReliabilityDsl.Fields;
using ReliabilityDsl.Results;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary><c>r.field</c>: the fields of a result as values, under the names that the JSON has.</summary>
internal static class ResultFields
{
    public static Value Read(Expansion expansion, Argument target, NameSyntax field, Scope scope)
    {
        if (target.Value is RecordValue record)
            return Records.Read(expansion, record, field);
        var isKeyedByVariable = target.Value is ResultPartValue or PendingRecordValue;
        var name = isKeyedByVariable ? LookAlikes.Among(scope.Names, field.Name) : null;
        return ReadAsSpelt(expansion, target, name is null ? field : field with { Name = name }, scope);
    }

    private static Value ReadAsSpelt(Expansion expansion, Argument target, NameSyntax field, Scope scope) => target.Value switch
    {
        // A search reads these two by the million.
        ResultValue { Result.Beta: { } beta and not double.NaN } when field.Name == "beta" => expansion.Number(beta),
        ResultValue { Result.Pf: { } pf and not double.NaN } when field.Name == "pf" => expansion.Number(pf),
        TracedResultValue traced when field.Name is "beta" or "pf" => new NumberValue(field.Name == "pf" ? traced.Pf : traced.Beta),
        ResultValue known when (known.InFull?.Value ?? known.Result) is { } result =>
            Read(expansion, result.Fields(), result.IsTrustworthy, field, known.Analysis.FieldNames),
        ResultValue pending => ReadPending(expansion, pending, field),
        ResultPartValue record => Read(expansion, record.Fields, record.Trustworthy, field, []),
        PendingRecordValue { InVariableUnits: true } when scope.Find(field.Name) is NumberValue { Variable: { } variable } =>
            expansion.PendingNumber(variable.Unit),
        PendingRecordValue when scope.Find(field.Name) is null && !expansion.Script.Declarations.ContainsKey(field.Name) =>
            throw NameErrors.UnknownField(field, [.. scope.Names.Where(name => scope.Find(name) is NumberValue { Variable: not null })]),
        PendingRecordValue { InVariableUnits: false } when scope.Find(field.Name) is NumberValue => expansion.PendingNumber(Unit.None),
        PendingRecordValue => throw new SkippedException(),
        _ when IsMissing(target.Value) => target.Value,
        _ => throw ValueErrors.NoFields(target, field),
    };

    /// <summary>Whether this stands for a field that was null. Any part of it is missing too.</summary>
    public static bool IsMissing(Value value) =>
        value is NumberValue { FitsAnyDimension: true, Node: { IsConstant: true, Value: double.NaN } };

    public static Value ToValue(Expansion expansion, Field field, bool trustworthy, SourceSpan span)
    {
        switch (field)
        {
            case NumberField number when !double.IsNaN(number.Value):
                return number.Unit.Measured(expansion.Graph.Constant(number.Unit.ToSI(number.Value)));
            case IntegerField integer:
                return expansion.Number(integer.Value);
            case FlagField flag:
                return new ConditionValue(expansion.Graph.Truth(flag.Value));
            case TextField text:
                return new StringValue(text.Value);
            case ListField list:
                return expansion.List([.. list.Items.Select(item => ToValue(expansion, item, trustworthy, span))], span);
            case FieldSet set:
                return new ResultPartValue(set, trustworthy);
            default:
                expansion.HasReadMissingAnswer |= !trustworthy;
                return expansion.Number(double.NaN) with { FitsAnyDimension = true };
        }
    }

    private static Value Read(Expansion expansion, FieldSet fields, bool trustworthy, NameSyntax field, IEnumerable<string> possible)
    {
        if (fields[field.Name] is { } found)
            return ToValue(expansion, found, trustworthy, field.Span);

        // The variables X[1], X[2], … of a list are read as r.designPoint.X[2].
        var members = fields.Where(entry => entry.Key.StartsWith(field.Name + "[", StringComparison.Ordinal)).ToList();
        if (members.Count > 0)
            return Members(expansion, members, trustworthy, field);
        return possible.Contains(field.Name) ? ToValue(expansion, NullField.Instance, trustworthy, field.Span)
            : throw NameErrors.UnknownField(field, [.. fields.Names]);
    }

    // A member that the subject does not depend on has no entry; it keeps its place, as a missing number.
    private static ListValue Members(Expansion expansion, List<KeyValuePair<string, Field>> members, bool trustworthy, NameSyntax field)
    {
        var byIndex = members.ToDictionary(
            entry => long.Parse(entry.Key[(field.Name.Length + 1)..^1], System.Globalization.CultureInfo.InvariantCulture), entry =>
                entry.Value);
        var first = byIndex.Keys.Min();
        var last = byIndex.Keys.Max();
        var items = new List<Value>();
        for (var index = first; index <= last; index++)
            items.Add(ToValue(expansion, byIndex.GetValueOrDefault(index) ?? NullField.Instance, trustworthy, field.Span));
        return expansion.List(items, field.Span) with { FirstIndex = first };
    }

    // Before anything runs, the common fields are known by their dimension, so that what is done with them can be checked.
    private static Value ReadPending(Expansion expansion, ResultValue result, NameSyntax field)
    {
        var known = AnalysisResult.CommonFields.Union(result.Analysis.FieldNames).ToList();
        known.AddRange(result.HasEvidence ? EvidenceWeight.FieldNames : []);
        if (!known.Contains(field.Name) && field.Name != "randomFields")
            throw NameErrors.UnknownField(field, known);
        return field.Name switch
        {
            "pf" or "beta" or "cov" or "evaluations" or "failures" or "breitung" or "hohenbichler" or "tvedt" =>
                expansion.PendingNumber(Unit.None),
            "likelihood" or "logLikelihood" => expansion.PendingNumber(Unit.None),
            "value" when result.Varied is { } varied => expansion.PendingNumber(varied.Unit),
            "designPoint" or "characteristicValue" => new PendingRecordValue(InVariableUnits: true),
            "u" or "alpha" or "importance" or "partialFactor" => new PendingRecordValue(InVariableUnits: false),
            _ => throw new SkippedException(),
        };
    }
}
