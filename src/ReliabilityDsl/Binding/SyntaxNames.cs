using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Binding;

/// <summary>The names that a statement defines and uses, read from its syntax alone.</summary>
internal static class SyntaxNames
{
    public static IReadOnlyList<NameSyntax> Defined(StatementSyntax statement) => statement switch
    {
        LetSyntax let => let.Names,
        RandomSyntax random => random.Names,
        BrokenSyntax broken => broken.Names,
        _ => [],
    };

    /// <summary>The free names: those that no parameter or local definition around them accounts for.</summary>
    public static HashSet<string> Mentioned(StatementSyntax statement)
    {
        var names = new HashSet<string>();
        var waiting = new Stack<Place>(Parts(statement).Select(part => new Place(part, Scope.Empty)));
        while (waiting.TryPop(out var place))
        {
            if (place.Syntax is NameSyntax name && place.Locals.Find(name.Name) is null)
                names.Add(name.Name);
            foreach (var part in Parts(place))
                waiting.Push(part);
        }

        return names;
    }

    private static IEnumerable<ExpressionSyntax> Parts(StatementSyntax statement) => statement switch
    {
        LetSyntax let => [let.Value],
        RandomSyntax random => random.Indices is { } indices ? [indices, random.Distribution] : [random.Distribution],
        CorrelationSyntax correlation => [.. correlation.Arguments.Select(argument => argument.Value), correlation.Value],
        CopulaSyntax copula => [.. copula.Arguments.Select(argument => argument.Value), copula.Value],
        PrintSyntax print => print.Values,
        CheckSyntax check => [check.Condition],
        BareSyntax bare => [bare.Value],
        _ => [],
    };

    private static IEnumerable<Place> Parts(Place place) => place.Syntax switch
    {
        LambdaSyntax lambda => [new(lambda.Body, Hide(place.Locals, lambda.Parameters))],
        ComprehensionSyntax each => [new(each.Source, place.Locals), new(each.Body, Hide(place.Locals, each.Names))],
        BlockSyntax block => Parts(block, place.Locals),
        _ => Operands(place.Syntax).Select(operand => new Place(operand, place.Locals)),
    };

    private static IEnumerable<Place> Parts(BlockSyntax block, Scope locals)
    {
        foreach (var local in block.Locals)
        {
            yield return new(local.Value, locals);
            locals = Hide(locals, local.Names);
        }

        yield return new(block.Result, locals);
    }

    private static IEnumerable<ExpressionSyntax> Operands(ExpressionSyntax syntax) => syntax switch
    {
        UnarySyntax unary => [unary.Operand],
        ChainSyntax chain => [chain.First, .. chain.Links.Select(link => link.Operand)],
        CallSyntax call => [call.Function, .. call.Arguments.Select(argument => argument.Value)],
        FieldSyntax field => [field.Target],
        IndexSyntax index => [index.Target, index.Brackets],
        IfSyntax choice => [.. choice.Branches.SelectMany(branch => new[] { branch.Condition, branch.Value }), choice.Else],
        ListSyntax list => list.Items,
        TupleSyntax tuple => tuple.Items,
        RecordSyntax record => record.Entries.Select(entry => entry.Value).Append(record.Original).OfType<ExpressionSyntax>(),
        RangeSyntax range => range.Step is { } step ? [range.From, step, range.To] : [range.From, range.To],
        _ => [],
    };

    private static Scope Hide(Scope locals, IEnumerable<NameSyntax> names) =>
        names.Aggregate(locals, (scope, name) => scope.With(name.Name, new FailedValue()));

    private sealed record Place(ExpressionSyntax Syntax, Scope Locals);
}
