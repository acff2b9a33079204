using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions.Bayes;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Binds one top-level statement, leaving what it defines, states or prints in the <see cref="Expansion.Statement"/>.</summary>
internal static class StatementBinder
{
    public static void Bind(Expansion expansion, Scope scope)
    {
        var bound = expansion.Statement;
        switch (bound.Syntax)
        {
            case LetSyntax let:
                CheckNew(let.Names, scope);
                foreach (var (name, value) in let.Names.Zip(Evaluator.TakeApart(let.Names, expansion.Evaluate(let.Value, scope))))
                    Define(expansion, name, Overrides.Apply(expansion, name, value));
                break;
            case RandomSyntax random:
                CheckNew(random.Names, scope);
                Declare(expansion, random, scope);
                break;
            case CorrelationSyntax correlation:
                DependenceBinder.Correlate(expansion, correlation, scope);
                break;
            case CopulaSyntax copula:
                DependenceBinder.Join(expansion, copula, scope);
                break;
            case PrintSyntax print:
                Print(expansion, [.. print.Values.Select(value => expansion.Evaluate(value, scope))], withLabels: true);
                break;
            case CheckSyntax check:
                Check(expansion, check, expansion.Evaluate(check.Condition, scope));
                break;
            case BareSyntax bare:
                Bare(expansion, expansion.Evaluate(bare.Value, scope));
                break;
            default:
                throw new SkippedException();
        }
    }

    /// <summary>A <c>check</c> that could not be evaluated has not passed.</summary>
    public static CheckOutcome Unanswered(CheckSyntax check) =>
        new(check.Span.Line, false, check.Condition.Span.Excerpt, "it rests on a missing answer");

    private static void CheckNew(IReadOnlyList<NameSyntax> names, Scope scope)
    {
        var seen = new Dictionary<string, SourceSpan>();
        foreach (var name in names)
        {
            if (name.Name != "_" && (scope.FindDefinition(name.Name) is not null || !seen.TryAdd(name.Name, name.Span)))
                throw NameErrors.DefinedTwice(name, scope.FindDefinition(name.Name)?.Span ?? seen[name.Name]);
        }
    }

    private static void Define(Expansion expansion, NameSyntax name, Value value)
    {
        if (expansion.Statement.Analyses.Count > 0)
            NameResults(expansion.Statement.Output, value, name.Name);
        expansion.Statement.Definitions.Add((name, value with { Name = name.Name }));
    }

    // These results are what the statement asks for. A bare one has no name.
    private static void NameResults(List<object> output, Value value, string? name)
    {
        if (value is ResultValue { Result: { } result }
            && output.FindIndex(entry => ReferenceEquals(entry, result)) is >= 0 and var position)
            output[position] = result with { Name = name, IsInner = false };
        for (var i = 0; i < (value as ListValue)?.Items.Count; i++)
            NameResults(output, ((ListValue)value).Items[i], name is null ? null : FormattableString.Invariant($"{name}[{i + 1}]"));
    }

    private static void Declare(Expansion expansion, RandomSyntax syntax, Scope scope)
    {
        var distribution = expansion.Evaluate(syntax.Distribution, scope);
        if (distribution.Value is JointValue joint)
        {
            if (syntax.Indices is not null || joint.Units.Count != syntax.Names.Count)
                throw DistributionErrors.Wrong(
                    syntax.Names[0].Span, $"This joint distribution needs {Words.Count(joint.Units.Count)} names, as in `let H, T ~ …`.");
            var earlier = new List<Graph.Node>();
            foreach (var (name, unit) in syntax.Names.Zip(joint.Units))
            {
                var variable = NewVariable(expansion, name.Name, new LawValue(joint.NextLaw([.. earlier]), unit), syntax.Span);
                earlier.Add(((NumberValue)variable).Node);
                Define(expansion, name, variable);
            }

            return;
        }

        foreach (var name in syntax.Names)
        {
            Define(expansion, name, syntax.Indices is { } indices
                ? NewList(expansion, name.Name, indices, distribution, scope)
                : NewVariable(expansion, name.Name, AsLaw(distribution), syntax.Span));
        }
    }

    private static Value AsLaw(Argument distribution) =>
        distribution.Value is LawValue or ProcessValue ? distribution.Value : throw ValueErrors.WrongKind(distribution, "a distribution");

    // A list of distributions gives each variable its own.
    private static ListValue NewList(Expansion expansion, string name, RangeSyntax range, Argument distribution, Scope scope)
    {
        if (range.Step is { } step)
            throw ValueErrors.OutOfRange(step.Span, "The indices of a list of variables have no step.");
        var first = expansion.Evaluate(range.From, scope).AsWhole(expansion, "an index");
        var count = (double)expansion.Evaluate(range.To, scope).AsWhole(expansion, "an index") - first + 1;
        if (count > Limits.Variables)
            throw LimitErrors.Past(range.Span, "The script", Limits.Variables, "random variables");
        if (count < 1)
            throw ValueErrors.OutOfRange(range.Span, "This range is empty, so it declares no variable.");
        var laws = distribution.AsOneOrMore().Select(AsLaw).ToList();
        if (distribution.Value is ListValue && laws.Count != count)
            throw DistributionErrors.Wrong(
                distribution.Span, $"There are {Words.Number(count)} variables, but {Words.Count(laws.Count, "distribution")}.");
        var items = new Value[(int)count];
        for (var i = 0; i < items.Length; i++)
            items[i] = NewVariable(
                expansion, FormattableString.Invariant($"{name}[{first + i}]"), laws[i % laws.Count], expansion.Statement.Syntax.Span);
        return expansion.List(items, range.Span) with { FirstIndex = first };
    }

    // The order is the statement's position and then the count within it, so that it is the same when a statement is bound again.
    public static Value NewVariable(Expansion expansion, string name, Value declared, SourceSpan span, ParameterPosterior? posterior = null)
    {
        if (++expansion.VariableCount > Limits.Variables)
            throw LimitErrors.Past(span, "The script", Limits.Variables, "random variables");
        var bound = expansion.Statement;
        var function = declared as ProcessValue;
        var law = function?.Marginal ?? (LawValue)declared;
        var order = ((long)bound.Position * Limits.Variables) + bound.Variables.Count;
        var variable = new RandomVariable(name, order, law.Law, law.Unit, span) { Process = function?.Process, Posterior = posterior };
        bound.Variables.Add(variable);
        if (function is not null)
            return RandomFunctions.Of(variable);
        var node = law.Law.Fixed is { IsConstant: true } constant
            ? expansion.Graph.Constant(constant.Mean)
            : expansion.Graph.Symbol(variable);
        return law.Unit.Measured(node) with { Variable = variable, Name = name };
    }

    // A line with words of its own has been labelled by its author.
    private static void Print(Expansion expansion, IReadOnlyList<Argument> values, bool withLabels)
    {
        var texts = values.Select(value => expansion.Show(value.Value)).ToList();
        var line = new PrintedLine(expansion.Statement.Syntax.Span.Line, string.Join(' ', texts));
        var needsLabels = withLabels && !values.Any(value => value.Value is StringValue);
        expansion.Statement.Output.Add(new Printout(line, needsLabels ? string.Join(", ", values.Zip(texts, Labelled)) : line.Text));
    }

    private static string Labelled(Argument value, string text) => value switch
    {
        { Syntax: NumberSyntax or BooleanSyntax } or { Value: NumberValue { Variable: not null, Node.IsConstant: false } } => text,
        _ when value.Span.Excerpt == text => text,
        { Value: ConditionValue or ResultValue or NumberValue { Node.IsConstant: false } } => $"{value.Span.Excerpt}: {text}",
        _ => $"{value.Span.Excerpt} = {text}",
    };

    private static void Check(Expansion expansion, CheckSyntax check, Argument argument)
    {
        var condition = ResultFields.IsMissing(argument.Value) ? throw new SkippedException() : argument.AsCondition();
        if (!condition.Margin.IsConstant)
        {
            if (StandardSpace.NamedIn([condition.Margin]).Any() || !expansion.IsPending(condition.Margin))
                throw ValueErrors.NotConstant(argument, condition.Margin);
            return;
        }

        var detail = condition.Cause is { } cause ? expansion.Show(cause) : null;
        expansion.Statement.Output.Add(new CheckOutcome(check.Span.Line, condition.Margin.Value < 0, check.Condition.Span.Excerpt, detail));
    }

    private static void Bare(Expansion expansion, Argument argument)
    {
        if (IsResults(argument.Value))
        {
            NameResults(expansion.Statement.Output, argument.Value, name: null);
            return;
        }

        if (!expansion.Script.IsInteractive && expansion.Statement.Analyses.Count == 0)
            throw ValueErrors.Unused(argument);
        Print(expansion, [argument], withLabels: false);

        static bool IsResults(Value value) =>
            value is ResultValue { Name: null } || (value is ListValue { Items.Count: > 0 } list && list.Items.All(IsResults));
    }
}
