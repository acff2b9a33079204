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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Argument Evaluate(this Expansion expansion, ExpressionSyntax syntax, Scope scope) =>
        new(expansion.ValueOf(syntax, scope), syntax.Span, syntax);

    /// <summary>The value alone, where its place is not needed.</summary>
    public static Value ValueOf(this Expansion expansion, ExpressionSyntax syntax, Scope scope)
    {
        if (syntax is not (NameSyntax or NumberSyntax) && !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            return OnFreshStack(expansion, syntax, scope);
        expansion.Step(syntax);
        return syntax switch
        {
            NameSyntax name => LookUp(expansion, name, scope),
            NumberSyntax number => expansion.Recent.Literal(number) ?? Literal(expansion, number),
            ChainSyntax chain => Operators.Chain(expansion, chain, scope),
            CallSyntax call => Calls.Call(expansion, call, scope),
            _ => OfLessCommon(expansion, syntax, scope),
        };
    }

    private static Value OfLessCommon(Expansion expansion, ExpressionSyntax syntax, Scope scope) =>
        syntax switch
        {
            UnarySyntax unary => Operators.Unary(expansion, unary.Operator, expansion.Evaluate(unary.Operand, scope), unary.Span),
            IndexSyntax index => Lists.Index(expansion, index, scope),
            NumbersSyntax numbers => NumberColumn.Of(expansion, numbers),
            BooleanSyntax boolean => new ConditionValue(expansion.Graph.Truth(boolean.Value)),
            StringSyntax text => new StringValue(text.Value),
            LambdaSyntax lambda => Closure(expansion, lambda, scope),
            IfSyntax choice => Conditionals.If(expansion, choice, scope),
            FieldSyntax field => ResultFields.Read(expansion, expansion.Evaluate(field.Target, scope), field.Field, scope),
            ListSyntax list => Lists.Written(expansion, list, scope),
            TupleSyntax tuple => Lists.Literal(expansion, tuple.Items, tuple.Span, scope) with { IsTuple = true },
            RecordSyntax record => Records.Written(expansion, record, scope),
            RangeSyntax range => Lists.Range(expansion, range, scope),
            ComprehensionSyntax comprehension => Loop(expansion, comprehension, scope),
            BlockSyntax block => Block(expansion, block, scope),
            _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
        };

    /// <summary>The value for each name: the whole for one name, the parts of a pair or list for several.</summary>
    public static IReadOnlyList<Value> TakeApart(IReadOnlyList<NameSyntax> names, Argument whole) =>
        names.Count == 1 ? [whole.Value]
        : whole.Value is ListValue list && list.Items.Count == names.Count ? list.Items
        : throw ValueErrors.WrongKind(whole, names.Count == 2 ? "a pair" : $"a tuple of {Words.Count(names.Count)}");

    public static Scope With(this Scope scope, IReadOnlyList<NameSyntax> names, Argument whole)
    {
        if (names.Count == 1)
            return scope.With(names[0].Name, whole.Value);
        var parts = TakeApart(names, whole);
        for (var i = 0; i < names.Count; i++)
            scope = scope.With(names[i].Name, parts[i]);
        return scope;
    }

    private static Value OnFreshStack(Expansion expansion, ExpressionSyntax syntax, Scope scope) =>
        LargeStack.IsAvailable ? LargeStack.Run(() => expansion.ValueOf(syntax, scope)) : throw LimitErrors.StackIsFull(syntax.Span);

    private static Value LookUp(Expansion expansion, NameSyntax name, Scope scope) =>
        (Find(expansion, name.Name, scope) ?? FindLookAlike(expansion, name, scope)) switch
        {
            FailedValue => throw new SkippedException(),
            { } value => value,
            null => throw NameErrors.Unknown(name, scope, expansion.Script),
        };

    private static Value? Find(Expansion expansion, string name, Scope scope) =>
        scope.Find(name)
        ?? expansion.Recent.Builtin(name)
        ?? expansion.Recent.Keep(name, expansion.Script.Builtins.Find(name)?.ToValue(expansion));

    // Only a name that is not defined as it stands may mean a look-alike, so a script that defines both μ and µ keeps them apart.
    private static Value? FindLookAlike(Expansion expansion, NameSyntax name, Scope scope)
    {
        if (expansion.Script.Declarations.ContainsKey(name.Name))
            return null;
        var names = scope.Names.ToList();
        expansion.Spend(names.Count, name.Span);
        return Find(expansion, LookAlikes.Among(names, name.Name) ?? LookAlikes.Plain(name.Name), scope);
    }

    private static ClosureValue Closure(Expansion expansion, LambdaSyntax lambda, Scope scope)
    {
        for (var i = 1; i < lambda.Parameters.Count; i++)
        {
            expansion.Spend(i, lambda.Span);
            var parameter = lambda.Parameters[i];
            for (var earlier = 0; earlier < i && parameter.Name != "_"; earlier++)
            {
                if (lambda.Parameters[earlier].Name == parameter.Name)
                    throw NameErrors.DefinedTwice(parameter, lambda.Parameters[earlier].Span);
            }
        }

        return new ClosureValue(lambda, scope);
    }

    private static NumberValue Literal(Expansion expansion, NumberSyntax number)
    {
        var unit = number.Unit is { } written ? UnitOf(expansion, written) : null;
        var node = expansion.Graph.SharedConstant(unit?.ToSI(number.Value) ?? number.Value);
        var mark = number.IsPercentage ? NumberMark.Percentage : NumberMark.None;
        return expansion.Recent.Keep(number, unit?.Measured(node) ?? new(node) { FitsAnyDimension = number.Value == 0, Mark = mark });
    }

    // All the rows of a long table from --set-file share one unit.
    private static Unit UnitOf(Expansion expansion, UnitSyntax written) =>
        expansion.Script.Derived.Get(() => UnitFrom(expansion, written), written);

    private static Unit UnitFrom(Expansion expansion, UnitSyntax written)
    {
        var factor = 1.0;
        var anglePower = 0.0;
        var dimension = default(Dimension);
        foreach (var part in written.Factors)
        {
            var named = UnitCatalog.Find(part.Name) ?? throw UnitErrors.Unknown(part);
            factor *= Math.Pow(named.Factor, part.Exponent);
            anglePower += named.AnglePower * part.Exponent;
            dimension *= named.Dimension.Power(part.Exponent);
        }

        if (!double.IsNormal(factor))
            throw ValueErrors.OutOfRange(written.Span, "This unit is too large or too small to compute with.");
        var unit = new Unit(written.Span.Text.Trim(), factor, dimension) { AnglePower = anglePower };
        if (!dimension.IsPlain)
            expansion.Script.OwnUnits.TryAdd(dimension.InSI().Symbol, unit);
        return unit;
    }

    private static ListValue Loop(Expansion expansion, ComprehensionSyntax comprehension, Scope scope)
    {
        expansion.LoopDepth++;
        try
        {
            return Lists.Comprehension(expansion, comprehension, scope);
        }
        finally
        {
            expansion.LoopDepth--;
        }
    }

    private static Value Block(Expansion expansion, BlockSyntax block, Scope scope)
    {
        foreach (var local in block.Locals)
            scope = scope.With(local.Names, expansion.Evaluate(local.Value, scope));
        return expansion.ValueOf(block.Result, scope);
    }
}
