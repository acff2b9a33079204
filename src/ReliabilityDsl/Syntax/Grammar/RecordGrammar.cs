using ReliabilityDsl.Syntax.Tokens;
using Sprache;
using static ReliabilityDsl.Syntax.Grammar.Terminals;

namespace ReliabilityDsl.Syntax.Grammar;

/// <summary>What stands in curly brackets: the fields of a record.</summary>
internal static class RecordGrammar
{
    private const string Hint = "A record is written { b = 2; h = 5 }. Group with ( ), and write a list as [1; 2; 3].";

    private static readonly Parser<NameSyntax> Original =
        from name in Name.When(at => at.Peek(1).Word == "with")
        from keyword in Name
        select name;

    private static readonly Parser<EntrySyntax> Entry =
        from name in Name.Expected("a name", Hint)
        from sign in Sign(TokenKind.Equal).Expected("`=`", Hint)
        from value in Expressions.Value
        from after in Here
        select after.AtCommaInNumber ? throw HabitErrors.DecimalComma(after) : new EntrySyntax(name, value);

    private static readonly Parser<Token> Separator =
        TokenWhere(at => at.Token.Kind is TokenKind.Semicolon or TokenKind.Comma or TokenKind.Break);

    private static readonly Parser<IEnumerable<EntrySyntax>> FurtherEntries =
        Separator.When(at => at.Peek(1).Kind != TokenKind.CloseCurly).Then(_ => Entry).Many();

    public static readonly Parser<ExpressionSyntax> Record =
        from open in Sign(TokenKind.OpenCurly)
        from original in Original.OrNull()
        from first in Entry
        from rest in FurtherEntries
        from trailing in Separator.OrNull()
        from close in Sign(TokenKind.CloseCurly).Expected("`;` or `}`")
        select new RecordSyntax(open.Span.To(close.Span), original, [first, .. rest]);
}
