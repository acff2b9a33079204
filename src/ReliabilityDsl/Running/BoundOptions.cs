using System.Globalization;
using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Variance;
using ReliabilityDsl.Model;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Running;

/// <summary>The options of an analysis, read from the values that the script passed.</summary>
internal sealed partial class BoundOptions(Invocation call, RunOptions run, Variation? variation, bool hasEvidence = false)
    : AnalysisCall
{
    public override SourceSpan Span => call.Span;

    public override bool HasEvidence => hasEvidence;

    public override Func<Stream>? OpenDraws => run.OpenDraws;

    public override long Seed =>
        Count("seed", 0, 1L << 53) is var own && run.Seed is { } forced ? forced : own ?? RunContext.DefaultSeed;

    private Expansion Expansion => call.Expansion;

    /// <summary>
    /// The options of a method that a program calls with no script: numbers, strings and booleans, checked as a script's are.
    /// </summary>
    public static BoundOptions FromCode(Analysis method, IReadOnlyDictionary<string, object> options, RunOptions run)
    {
        var script = run.NewScript();
        var expansion = new Expansion(script, (_, _) => throw new NotSupportedException("An option cannot call an analysis."));
        var builtin = script.Builtins.Find(method.Name)!;
        if (options.Keys.FirstOrDefault(name => !builtin.Takes(name)) is { } unknown)
            throw CallErrors.UnknownArgument(new BuiltinValue(builtin), new(default, unknown));
        var values = options.ToDictionary(option => option.Key, option => new Argument(ValueOf(option.Value), default));
        return new(new Invocation(expansion, builtin, [], values, default), run, variation: null);

        Value ValueOf(object given) => given switch
        {
            string text => new StringValue(text),
            bool flag => new ConditionValue(expansion.Graph.Truth(flag)),
            _ => expansion.Number(Convert.ToDouble(given, CultureInfo.InvariantCulture)),
        };
    }

    public override bool Has(string option) => call.Options.ContainsKey(option);

    public override SourceSpan SpanOf(string option) => call.Option(option)?.Span ?? Span;

    public override double? Number(string option, double above = double.NegativeInfinity, double below = double.PositiveInfinity)
    {
        if (call.Option(option) is not { } argument)
            return null;
        var value = argument.AsPlainConstant(Expansion, $"`{option}`");
        if (value > above && value < below)
            return value;
        string?[] bounds = [double.IsFinite(above) ? $"above {Words.Number(above)}" : null,
            double.IsFinite(below) ? $"below {Words.Number(below)}" : null];
        throw OptionErrors.Wrong(
            argument.Span,
            $"`{option}` must be {Words.List(bounds.OfType<string>().DefaultIfEmpty("finite"))}, not {Words.Number(value)}.",
            below <= 1 && value is >= 1 and < 100 ? "A percentage needs its % sign." : null);
    }

    public override long? Count(string option, long least = 1, long most = 1_000_000_000_000_000)
    {
        if (call.Option(option) is not { } argument)
            return null;
        var value = argument.AsPlainConstant(Expansion, $"`{option}`");
        return value >= least && value <= most ? argument.AsWhole(Expansion, $"`{option}`")
            : throw OptionErrors.Wrong(
                argument.Span,
                $"`{option}` must be a whole number from {Words.Count(least)} to the limit of {Words.Count(most)}, " +
                $"not {Words.Number(value)}.");
    }

    public override bool? Flag(string option)
    {
        if (call.Option(option) is not { } argument)
            return null;
        var margin = argument.AsCondition().Margin;
        Expansion.RequireSettled(margin);
        return margin.IsConstant ? margin.Value < 0 : throw ValueErrors.NotConstant(argument, margin);
    }

    // A choice that is also the name of an analysis may be written without quotes, as a `method` is.
    public override string? Choice(string option, params string[] choices) => call.Option(option) switch
    {
        { Value: BuiltinValue { Given: [], Builtin.Analysis: { } analysis } } bare =>
            (bare with { Value = new StringValue(analysis.Name) }).AsChoice(option, choices),
        var given => given?.AsChoice(option, choices),
    };

    public override double? Measure(string option, Unit unit) =>
        call.Option(option) is { } argument ? Overrides.InUnit(Expansion, argument, unit, $"`{option}`") : null;

    public override IReadOnlyList<double>? Measures(string option, Unit unit) =>
        call.Option(option)?.AsItems().Select(item => Overrides.InUnit(Expansion, item, unit, $"each value of `{option}`")).ToList();

    public override IReadOnlyList<(RandomVariable Variable, double Number)> VariablePairs(string option)
    {
        var pairs = new List<(RandomVariable, double)>();
        var given = call.Option(option);
        foreach (var pair in given is not { } list ? [] : list.Value is ListValue { IsTuple: true, Items: [_, NumberValue] }
            ? [list]
            : list.AsItems())
        {
            if (pair.Value is not ListValue { Items.Count: 2 })
                throw ValueErrors.WrongKind(pair, "a pair such as (Y, 5%)");
            var parts = pair.AsItems();
            var number = parts[1].AsPlainConstant(Expansion, "a probability");
            pairs.AddRange(parts[0].AsOneOrMore().Select(item =>
                ((item.Value as NumberValue)?.Variable ?? throw ValueErrors.WrongKind(item, "a random variable"), number)));
        }

        return pairs;
    }

    public override IReadOnlyList<InputGroup> Groups(string option) => call.Option(option) is { } groups ? BoundGroups.Read(groups) : [];

    public override (Analysis Analysis, Solver Solver) Method(string option, string fallback, bool mayDecide = false)
    {
        var given = call.Option(option);
        var function = (given?.Value ?? new StringValue(fallback)) switch
        {
            StringValue name when Expansion.Script.Builtins.Find(name.Text) is { } builtin => new BuiltinValue(builtin),
            var value => value as BuiltinValue,
        };
        if (function?.Builtin.Analysis is not Analysis analysis || !Suits(analysis))
        {
            var methods = Analysis.All.Where(Suits).Select(candidate => candidate.Name);
            throw OptionErrors.Wrong(SpanOf(option), $"`{option}` must be one of {Words.List(methods, "or", most: 20)}.");
        }

        var own = function.Given.ToDictionary(argument => argument.Name!.Name);
        var inner = new Invocation(Expansion, function.Builtin, [], own, SpanOf(option));
        var solver = analysis.SolverFor(new BoundOptions(inner, run, variation, hasEvidence) { VariedNames = VariedNames });
        if (VariedNames.GroupBy(name => name).FirstOrDefault(alike => alike.Count() > 1) is { } twice)
            throw OptionErrors.Wrong(SpanOf(option), $"{twice.Key} is varied already, so the method must vary other constants.");
        return (analysis, solver);

        bool Suits(Analysis candidate) => candidate.IsMethod || (mayDecide && candidate.Decides);
    }
}
