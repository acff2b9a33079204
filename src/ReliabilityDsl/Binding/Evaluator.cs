using System.Runtime.CompilerServices;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>
/// Expands an expression to a value. Functions are applied and lists unrolled here, so only scalar operations reach the graph.
/// </summary>
internal static class Evaluator
{
    public static Argument Evaluate(this Expansion expansion, ExpressionSyntax syntax, Scope scope)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            return OnFreshStack(expansion, syntax, scope);
        expansion.Spend(1, syntax.Span);
        var value = syntax switch
        {
            NameSyntax name => LookUp(expansion, name, scope),
            NumberSyntax number => Literal(expansion, number),
            ChainSyntax chain => Operators.Chain(expansion, chain, scope),
            CallSyntax call => Calls.Call(expansion, call, scope, piped: null),
            UnarySyntax unary => Operators.Unary(expansion, unary.Operator, expansion.Evaluate(unary.Operand, scope), unary.Span),
            IndexSyntax index => Lists.Index(expansion, index, scope),
            BooleanSyntax boolean => new ConditionValue(expansion.Graph.Truth(boolean.Value)),
            StringSyntax text => new StringValue(text.Value),
            LambdaSyntax lambda => Closure(expansion, lambda, scope),
            IfSyntax choice => Conditionals.If(expansion, choice, scope),
            FieldSyntax field => ResultFields.Read(expansion, expansion.Evaluate(field.Target, scope), field.Field, scope),
            ListSyntax list => Lists.Literal(expansion, list.Items, list.Span, scope),
            TupleSyntax tuple => Lists.Literal(expansion, tuple.Items, tuple.Span, scope) with { IsTuple = true },
            RangeSyntax range => Lists.Range(expansion, range, scope),
            ComprehensionSyntax comprehension => Lists.Comprehension(expansion, comprehension, scope),
            BlockSyntax block => Block(expansion, block, scope),
            _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
        };
        return new Argument(value, syntax.Span, syntax);
    }

    /// <summary>The value for each name: the whole for one name, the parts of a pair or list for several.</summary>
    public static IReadOnlyList<Value> TakeApart(IReadOnlyList<NameSyntax> names, Argument whole) =>
        names.Count == 1 ? [whole.Value]
        : whole.Value is ListValue list && list.Items.Count == names.Count ? list.Items
        : throw ValueErrors.WrongKind(whole, names.Count == 2 ? "a pair" : $"a tuple of {Words.Count(names.Count)}");

    public static Scope With(this Scope scope, IReadOnlyList<NameSyntax> names, Argument whole)
    {
        var parts = TakeApart(names, whole);
        for (var i = 0; i < names.Count; i++)
            scope = scope.With(names[i].Name, parts[i]);
        return scope;
    }

    private static Argument OnFreshStack(Expansion expansion, ExpressionSyntax syntax, Scope scope) =>
        LargeStack.Run(() => expansion.Evaluate(syntax, scope));

    private static Value LookUp(Expansion expansion, NameSyntax name, Scope scope) => scope.Find(name.Name) switch
    {
        FailedValue => throw new SkippedException(),
        { } value => value,
        null => expansion.Script.Builtins.Find(name.Name)?.ToValue(expansion) ?? throw NameErrors.Unknown(name, scope, expansion.Script),
    };

    private static ClosureValue Closure(Expansion expansion, LambdaSyntax lambda, Scope scope)
    {
        for (var i = 1; i < lambda.Parameters.Count; i++)
        {
            expansion.Spend(i, lambda.Span);
            var parameter = lambda.Parameters[i];
            if (parameter.Name != "_" && lambda.Parameters.Take(i).FirstOrDefault(earlier => earlier.Name == parameter.Name) is { } twin)
                throw NameErrors.DefinedTwice(parameter, twin.Span);
        }

        return new ClosureValue(lambda, scope);
    }

    private static NumberValue Literal(Expansion expansion, NumberSyntax number)
    {
        if (number.Unit is not { } written)
            return expansion.Number(number.Value) with { FitsAnyDimension = number.Value == 0 };
        var factor = 1.0;
        var dimension = default(Dimension);
        foreach (var part in written.Factors)
        {
            var named = UnitCatalog.Find(part.Name) ?? throw UnitErrors.Unknown(part);
            factor *= Math.Pow(named.Factor, part.Exponent);
            dimension *= named.Dimension.Power(part.Exponent);
        }

        if (!double.IsNormal(factor))
            throw ValueErrors.OutOfRange(written.Span, "This unit is too large or too small to compute with.");
        var unit = new Unit(written.Span.Text.Trim(), factor, dimension);
        if (!dimension.IsPlain)
            expansion.Script.OwnUnits.TryAdd(dimension.InSI().Symbol, unit);
        return unit.Measured(expansion.Graph.Constant(unit.ToSI(number.Value)));
    }

    private static Value Block(Expansion expansion, BlockSyntax block, Scope scope)
    {
        foreach (var local in block.Locals)
            scope = scope.With(local.Names, expansion.Evaluate(local.Value, scope));
        return expansion.Evaluate(block.Result, scope).Value;
    }
}
