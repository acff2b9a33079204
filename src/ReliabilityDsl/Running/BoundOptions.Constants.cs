using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Optimisation;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Running;

/// <summary>The options that name constants to vary, and give values for them.</summary>
internal sealed partial class BoundOptions
{
    private const string Vary = "vary";

    private readonly Dictionary<string, NumberValue> named = [];

    /// <summary>The constant that <see cref="Constant"/> gave.</summary>
    public VariedConstant? Varied { get; private set; }

    /// <summary>All the constants that the call or its method sets for itself.</summary>
    public List<string> VariedNames { get; private init; } = [];

    private Variation Variation => variation ?? throw new NotSupportedException("There is no constant to vary.");

    public override VariedConstant Constant(string option) => Varied = ConstantOf(call.Required(option), option);

    public override IReadOnlyList<VariedConstant> Constants(string option)
    {
        if (call.Option(option) is not { } given)
            return [];
        var items = given.AsOneOrMore();
        var constants = items.Select((item, i) => ConstantOf(item, option, items.Count > 1 ? i : null)).ToList();
        var twice = constants.GroupBy(constant => constant.Name).FirstOrDefault(alike => alike.Count() > 1);
        return twice is not null && option == Vary
            ? throw OptionErrors.Wrong(given.Span, $"`{option}` names {twice.Key} twice.")
            : [.. constants.DistinctBy(constant => constant.Name)];
    }

    public override IReadOnlyList<double>? MeasureOfEach(string option, IReadOnlyList<VariedConstant> constants)
    {
        if (call.Option(option) is not { } given)
            return null;
        var items = given.Value is ListValue ? given.AsItems() : [.. constants.Select(_ => given)];
        if (items.Count != constants.Count)
        {
            throw OptionErrors.Wrong(
                given.Span,
                $"`{option}` has {Words.Count(items.Count, "value")} for {Words.Count(constants.Count, "constant")}.",
                "Give one for each, with `infinity` or `-infinity` where there is none; or a single value for all.");
        }

        return [.. constants.Zip(items, (constant, item) => Overrides.InUnit(Expansion, item, constant.Unit, Purpose(option, constant)))];
    }

    public override IReadOnlyList<IReadOnlyList<double>?> MeasuresOfEach(string option, IReadOnlyList<VariedConstant> constants)
    {
        var lists = new IReadOnlyList<double>?[constants.Count];
        if (call.Option(option) is not { } given)
            return lists;
        var items = IsNamedList(given) ? [given] : given.AsItems();
        var names = constants.Select(constant => constant.Name).ToList();
        if (items.Count > 0 && items.All(IsNamedList))
        {
            foreach (var pair in items.Select(item => item.AsItems()))
            {
                var index = names.IndexOf(pair[0].Value.Name ?? "");
                if (index < 0 || lists[index] is not null)
                    throw OptionErrors.Wrong(pair[0].Span, $"`{option}` may name each of {Words.List(names)} once, and nothing else.");
                lists[index] = ValuesOf(pair[1], constants[index]);
            }

            return lists;
        }

        if (constants.Count == 1 && items is not [{ Value: ListValue }])
            return [ValuesOf(given, constants[0])];
        if (items.Count == constants.Count && items.All(item => item.Value is ListValue))
            return [.. items.Zip(constants, ValuesOf)];
        throw OptionErrors.Wrong(
            given.Span,
            $"`{option}` must say which values are for which of {Words.List(names)}.",
            $"Give a list of values for each, or pairs such as `{option} = [({names[0]}, [1; 2; 3])]`.");

        static bool IsNamedList(Argument item) => item.Value is ListValue { IsTuple: true, Items: [NumberValue, ListValue] };

        double[] ValuesOf(Argument list, VariedConstant constant)
        {
            var purpose = $"each value of `{option}`";
            var each = list.AsItems();
            var values = new double[each.Count];
            for (var i = 0; i < values.Length; i++)
                values[i] = Overrides.InUnit(Expansion, each[i], constant.Unit, purpose);
            return values;
        }
    }

    public override Func<IReadOnlyList<double>, Func<RunContext, AnalysisResult>> MethodAt(
        string option, IReadOnlyList<VariedConstant> constants, Analysis method, Solver solver) => values =>
    {
        if (method.IsMethod)
        {
            var problem = SubjectAt(constants, values);
            return context => solver(problem, context);
        }

        // Its target, its bounds and the constants that it starts from all follow the values.
        var (subject, options) = Variation.Whole(Held(constants, values));
        var decide = options.Method(option, method.Name, mayDecide: true).Solver;
        return context => decide(subject, context);
    };

    public override Problem SubjectAt(IReadOnlyList<VariedConstant> constants, IReadOnlyList<double> values) =>
        Variation.At(Held(constants, values));

    public override Problem? SubjectOver(IReadOnlyList<VariedConstant> constants, IReadOnlyList<double> typical) =>
        Variation.Over([.. Held(constants, typical).Select((each, i) => each with { Symbol = new(i) { Typical = each.Value } })]);

    public override GoalReader Goal(IReadOnlyList<VariedConstant> constants)
    {
        if (!Expansion.Script.IsSolving)
            GoalArguments.Check(call);
        return request => GoalReplay.Read(Variation, Held(constants, request.Values), request);
    }

    private static string Purpose(string option, VariedConstant constant) => $"`{option}` for {constant.Name}";

    private List<HeldConstant> Held(IReadOnlyList<VariedConstant> constants, IReadOnlyList<double> values) =>
        [.. constants.Select((constant, i) => new HeldConstant(named[constant.Name], values[i]))];

    // The place is that of the constant in a list of several.
    private VariedConstant ConstantOf(Argument argument, string option, int? place = null)
    {
        if (argument.Value is not NumberValue { Name: { } name, Variable: null } constant)
        {
            throw OptionErrors.Wrong(
                argument.Span,
                $"`{option}` takes the name of a top-level constant, and `{argument.Span.Excerpt}` is not one.",
                "Name the number on a line of its own, as in `let a = 50`, and use that name where it enters.");
        }

        // A bare 0 fits any dimension, so the values that it is to take tell its unit.
        if (constant.FitsAnyDimension && UnitOfValues(name, place) is { } unit)
            constant = unit.Measured(constant.Node) with { Name = name };
        named[name] = constant;
        if (option == Vary)
            VariedNames.Add(name);
        var own = argument.AsConstant(Expansion);
        return new(name, own, Expansion.UnitOf(constant), value => Variation.At(new HeldConstant(constant, value)));
    }

    private Unit? UnitOfValues(string name, int? place)
    {
        return call.Options.Where(option => option.Key is "over" or "lower" or "upper" or "among")
            .Select(option => FirstUnit(Own(option.Value.Value)))
            .FirstOrDefault(unit => unit is not null);

        Value? Own(Value given) => given switch
        {
            ListValue { IsTuple: true, Items: [var constant, var values] } => constant.Name == name ? values : null,
            ListValue { Items: [ListValue { IsTuple: true }, ..] } pairs => pairs.Items.Select(Own).FirstOrDefault(own => own is not null),
            ListValue list when place is { } index => list.Items.ElementAtOrDefault(index),
            _ => given,
        };

        static Unit? FirstUnit(Value? value) => value is ListValue list
            ? list.Items.Select(FirstUnit).FirstOrDefault(unit => unit is not null)
            : (value as NumberValue)?.Written;
    }
}
