using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Optimisation;
using ReliabilityDsl.Model;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Running;

/// <summary>Reads the objective of a search as a number, and its requirements as comparisons of numbers.</summary>
internal static class GoalArguments
{
    private const int MostRequirements = 2_000;

    /// <summary>Finds what can be found wrong with them before any analysis has run.</summary>
    public static void Check(Invocation call)
    {
        try
        {
            // As the method of a sweep, a search is not given the objective until it runs.
            foreach (var objective in call.Arguments)
                ObjectiveOf(DeferredValue.Expand(call.Expansion, objective));
            if (call.Option(DeferredValue.Requirements) is { } requirements)
                ConditionsIn(DeferredValue.Expand(call.Expansion, requirements));
        }
        catch (SkippedException)
        {
            // It needs a result to go on, so the search will be the first to see the rest.
        }
    }

    public static NumberValue ObjectiveOf(Argument objective)
    {
        var number = objective.AsNumber();
        RequireKnown(
            objective, number.Node, "The objective", "Take a number that describes it, such as `(simulate x).mean` or `(form g).pf`.");
        return number;
    }

    public static List<Requirement> RequirementsIn(Expansion expansion, Argument? requirements)
    {
        List<Requirement> all = requirements is { } given ? [.. ConditionsIn(given).SelectMany(each => Parts(expansion, each))] : [];
        return all.Count <= MostRequirements ? all : throw TooMany(requirements!.Value);
    }

    private static List<Argument> ConditionsIn(Argument requirements)
    {
        if (requirements.Value is not ListValue list)
        {
            var margin = (requirements.Value as ConditionValue ?? throw ValueErrors.WrongKind(requirements, "a condition")).Margin;
            RequireKnown(requirements, margin, "A requirement", "Say how reliable it must be: `(form g).beta >= 3.8`.");
            return [requirements];
        }

        List<Argument> conditions = [.. requirements.AsItems().SelectMany(ConditionsIn)];
        return conditions.Count <= MostRequirements ? conditions : throw TooMany(requirements);
    }

    private static Diagnostics.ScriptException TooMany(Argument requirements) =>
        LimitErrors.Past(requirements.Span, "This search", MostRequirements, "requirements");

    private static void RequireKnown(Argument argument, Node node, string what, string hint)
    {
        if (!node.IsConstant && StandardSpace.NamedIn([node]).Select(variable => variable.Name).ToList() is [_, ..] names)
            throw OptionErrors.Wrong(argument.Span, $"{what} must not be random, but this depends on {Words.List(names, most: 4)}.", hint);
    }

    // The comparisons that must all hold for a condition to be true, or, if it is denied, to be false.
    private static IEnumerable<Requirement> Parts(Expansion expansion, Argument argument, bool isDenied = false)
    {
        var condition = argument.AsCondition();
        var holds = isDenied ? condition.Margin.Value >= 0 : condition.Margin.Value < 0;
        switch (condition.Grounds)
        {
            case NegatedGrounds negated:
                return Parts(expansion, negated.Denied, !isDenied);
            case JoinedGrounds joined:
                var first = Parts(expansion, joined.First, isDenied).ToList();
                var second = Parts(expansion, joined.Second, isDenied).ToList();
                if (joined.NeedsBoth != isDenied)
                    return [.. first, .. second];

                // Of two alternatives, the one that is nearer to holding stands for both.
                Requirement[] weakest = [first.MinBy(part => part.RelativeSlack)!, second.MinBy(part => part.RelativeSlack)!];
                var nearer = weakest.MaxBy(part => part.RelativeSlack)!;
                return [nearer with { Holds = holds, IsAlternative = true, Graphs = null }];
            case ComparedGrounds compared when RelationOf(compared.Operator, isDenied) is { } relation:
                var text = compared.Left.Span.To(compared.Right.Span).Excerpt;
                return Sides(expansion, isDenied ? $"not ({text})" : text, compared.Left, relation, compared.Right, holds);
            default:
                return [Requirement.YesOrNo(argument.Span.Excerpt, holds)];
        }
    }

    private static IEnumerable<Requirement> Sides(
        Expansion expansion, string text, Argument left, Relation relation, Argument right, bool holds)
    {
        if (left.Value is ListValue { Items.Count: > 0 } a && right.Value is ListValue b && a.Items.Count == b.Items.Count)
        {
            return left.AsItems().Zip(right.AsItems())
                .SelectMany(pair => Sides(expansion, text, pair.First, relation, pair.Second, holds));
        }

        if (left.Value is not NumberValue value || right.Value is not NumberValue limit)
            return [Requirement.YesOrNo(text, holds)];
        if (IsPlainLimit(left) && !IsPlainLimit(right))
            return Sides(expansion, text, right, Mirrored(relation), left, holds);

        // min [a; b] >= c is a >= c and b >= c, which has no corner for a search to stick in.
        if (value.Grounds is ExtremeGrounds extreme && relation == (extreme.IsLeast ? Relation.AtLeast : Relation.AtMost))
        {
            return extreme.Operands.SelectMany(operand => Sides(expansion, text, operand, relation, right, holds: false))
                .Select(part => part with { Holds = holds || part.Slack > 0 });
        }

        var unit = expansion.UnitOf(limit.FitsAnyDimension || limit.Written is null ? value : limit);
        return [new Requirement(text, ValueOf(value), relation, ValueOf(limit), unit, holds) { Graphs = [value.Node, limit.Node] }];
    }

    public static double ValueOf(NumberValue number) => number.Node.IsConstant ? number.Node.Value : double.NaN;

    private static bool IsPlainLimit(Argument side) => side.Syntax is NumberSyntax or UnarySyntax { Operand: NumberSyntax };

    private static Relation Mirrored(Relation relation) => relation switch
    {
        Relation.AtLeast => Relation.AtMost,
        Relation.AtMost => Relation.AtLeast,
        _ => relation,
    };

    private static Relation? RelationOf(BinaryOperator op, bool isDenied) => op switch
    {
        BinaryOperator.Greater or BinaryOperator.GreaterOrEqual => isDenied ? Relation.AtMost : Relation.AtLeast,
        BinaryOperator.Less or BinaryOperator.LessOrEqual => isDenied ? Relation.AtLeast : Relation.AtMost,
        _ => (op == BinaryOperator.Equal) != isDenied ? Relation.Exactly : null,
    };
}
