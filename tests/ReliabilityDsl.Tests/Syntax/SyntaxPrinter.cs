using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Tests.Syntax;

/// <summary>Writes syntax back with every grouping in brackets, so that a test can state a tree in one line.</summary>
internal static class SyntaxPrinter
{
    public static ScriptSyntax Parse(string text) => ScriptParser.Parse(new SourceText(text, "test.rel"));

    public static string Print(string text)
    {
        var script = Parse(text);
        return script.Diagnostics.Count > 0 ? string.Join("\n", script.Diagnostics) : string.Join(" ¶ ", script.Statements.Select(Print));
    }

    private static string Print(StatementSyntax statement) => statement switch
    {
        LetSyntax let => $"let {All(let.Names)} = {Print(let.Value)}",
        RandomSyntax random =>
            $"let {All(random.Names)}{(random.Indices is null ? "" : Print(random.Indices))} ~ {Print(random.Distribution)}",
        CorrelationSyntax corr => $"corr({All(corr.Arguments)}) = {Print(corr.Value)}",
        CopulaSyntax copula => $"copula({All(copula.Arguments)}) = {Print(copula.Value)}",
        PrintSyntax print => $"print {All(print.Values)}",
        CheckSyntax check => $"check {Print(check.Condition)}",
        LoadSyntax load => $"load {load.Path.Value}",
        _ => Print(((BareSyntax)statement).Value),
    };

    private static string Print(ExpressionSyntax syntax) => syntax switch
    {
        NumberSyntax { Unit: { } unit } number => $"{Words.Number(number.Value)}<{string.Join(' ', unit.Factors.Select(Print))}>",
        NumberSyntax number => Words.Number(number.Value, 15),
        BooleanSyntax flag => flag.Value ? "true" : "false",
        StringSyntax text => $"«{text.Value}»",
        NameSyntax name => name.Name,
        UnarySyntax unary => $"({unary.Operator} {Print(unary.Operand)})",
        ChainSyntax chain =>
            $"({Print(chain.First)}{string.Concat(chain.Links.Select(link => $" {Sign(link.Operator)} {Print(link.Operand)}"))})",
        CallSyntax call => $"{Print(call.Function)}({All(call.Arguments)})",
        FieldSyntax field => $"{Print(field.Target)}.{field.Field.Name}",
        IndexSyntax index => Print(index.Target) + Print(index.Brackets),
        LambdaSyntax lambda => $"(fun {All(lambda.Parameters)} -> {Print(lambda.Body)})",
        IfSyntax choice => $"({string.Concat(choice.Branches.Select(Print))}{Print(choice.Else)})",
        ListSyntax list => $"[{All(list.Items)}]",
        RangeSyntax range => $"[{Print(range.From)}..{(range.Step is null ? "" : Print(range.Step) + "..")}{Print(range.To)}]",
        ComprehensionSyntax each => $"[for {All(each.Names)} in {Print(each.Source)} -> {Print(each.Body)}]",
        TupleSyntax tuple => $"<{All(tuple.Items)}>",
        RecordSyntax record =>
            $"⟨{record.Original?.Name}|{string.Join(", ", record.Entries.Select(entry => $"{entry.Name.Name}: {Print(entry.Value)}"))}⟩",
        BlockSyntax block => $"{{{string.Concat(block.Locals.Select(local => Print(local) + "; "))}{Print(block.Result)}}}",
        _ => throw new ArgumentException($"{syntax.GetType().Name} must not leave the parser."),
    };

    private static string Print(UnitFactorSyntax factor) => $"{factor.Span.Text}:{Words.Number(factor.Exponent)}";

    private static string Print(BranchSyntax branch) => $"{Print(branch.Condition)} ? {Print(branch.Value)} : ";

    private static string Sign(BinaryOperator op) => "|> || && < <= > >= == <> + - * / ^ @".Split(' ')[(int)op];

    private static string All(IEnumerable<ExpressionSyntax> items) => string.Join(", ", items.Select(Print));

    private static string All(IEnumerable<ArgumentSyntax> arguments) =>
        string.Join(", ", arguments.Select(argument => (argument.Name is null ? "" : argument.Name.Name + ": ") + Print(argument.Value)));
}
