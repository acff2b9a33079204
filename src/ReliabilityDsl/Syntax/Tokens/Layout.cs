using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Syntax.Tokens;

/// <summary>
/// Prepares one statement for a grammar that knows nothing of lines. It matches the brackets, puts a <see cref="TokenKind.Break"/> where
/// a line end closes a local definition, a list item or a field, and marks <c>in</c>, <c>do</c> and <c>yield</c> where they are keywords.
/// </summary>
internal sealed class Layout
{
    private readonly List<Token> tokens;
    private readonly bool isForgiving;
    private readonly List<Token> laid = [];

    // Where each construct that is still open starts in laid: a bracket, a local let, or the for, in or do of a comprehension.
    private readonly List<int> open = [];

    private Layout(List<Token> tokens, bool isForgiving)
    {
        this.tokens = tokens;
        this.isForgiving = isForgiving;
    }

    private Token? Innermost => open.Count == 0 ? null : laid[open[^1]];

    /// <exception cref="ScriptException">The statement holds a fault or its brackets do not match, and that is not forgiven.</exception>
    public static List<Token> Apply(List<Token> statement, bool isForgiving = false)
    {
        if (!isForgiving && statement.Find(token => token.Fault is not null) is { } faulty)
            throw faulty.Fault!;
        var layout = new Layout(statement, isForgiving);
        var count = statement.FindLastIndex(token => token.Kind != TokenKind.Semicolon) + 1;
        for (var i = 0; i < count; i++)
            layout.Place(i);
        if (!isForgiving && layout.CloseUpToBracket() is { } unclosed)
            throw LayoutErrors.Unclosed(unclosed);
        layout.laid.Add(new Token(TokenKind.End, statement[^1].Span with { Start = statement[^1].Span.End, Length = 0 }));
        return layout.laid;
    }

    private void Place(int at)
    {
        var token = tokens[at];
        if (at > 0 && token.StartsLine && token.StartsValue)
            EndLine(at);
        if (KeywordAt(at) is { } keyword)
            token = token with { Kind = keyword, Atom = null };

        var ends = token.Kind is TokenKind.In or TokenKind.Do or TokenKind.Yield;
        var inComprehension = Innermost?.Kind is TokenKind.For or TokenKind.In;
        if (token.Closes)
            CloseBracket(token);
        else if (ends || (token.Kind == TokenKind.Arrow && inComprehension))
            Close();

        if (token.Opens || token.Kind == TokenKind.For || (ends && inComprehension) || (token.Kind == TokenKind.Let && at > 0))
            open.Add(laid.Count);
        laid.Add(token);
    }

    private TokenKind? KeywordAt(int at) => (tokens[at].Word, Innermost?.Kind) switch
    {
        ("in", TokenKind.For or TokenKind.Let) when laid[^1].EndsValue => TokenKind.In,
        ("do", TokenKind.In) when laid[^1].EndsValue => TokenKind.Do,
        ("yield", TokenKind.Do) when laid[^1].Kind is TokenKind.Do or TokenKind.Break && at + 1 < tokens.Count && tokens[at + 1].StartsValue
            => TokenKind.Yield,
        _ => null,
    };

    private void EndLine(int at)
    {
        var token = tokens[at];
        var before = laid[^1];
        if (Innermost is { Kind: TokenKind.Let } local && token.Indent <= local.Indent
            && (before.EndsValue || before.Kind == TokenKind.Semicolon))
        {
            if (before.Kind == TokenKind.Semicolon)
                laid.RemoveAt(laid.Count - 1);
            Close();
            Break(before);
        }
        else if (Innermost?.Kind == TokenKind.OpenSquare && before.EndsValue && laid[open[^1] + 1] is { Kind: not TokenKind.For } firstItem
            && token.Indent <= firstItem.Indent)
        {
            if (!token.IsSign)
                Break(before);
            else if (!isForgiving && token.Indent == firstItem.Indent && at + 1 < tokens.Count && tokens[at + 1].Touches)
                throw LayoutErrors.SignOrItem(token);
        }
        else if (Innermost?.Kind == TokenKind.OpenCurly && before.EndsValue && before.Word != "with" && StartsField(at))
        {
            Break(before);
        }
    }

    private bool StartsField(int at) => tokens[at].Word is not null && at + 1 < tokens.Count && tokens[at + 1].Kind == TokenKind.Equal;

    private void Break(Token before) => laid.Add(new Token(TokenKind.Break, before.Span with { Start = before.Span.End, Length = 0 }));

    private void Close() => open.RemoveAt(open.Count - 1);

    private void CloseBracket(Token closing)
    {
        if (isForgiving && CloseUpToBracket() is null)
            return;
        var opening = CloseUpToBracket() ?? throw LayoutErrors.Unopened(closing);
        if (!isForgiving && opening.Partner != closing.Span.Text[0])
            throw LayoutErrors.Mismatched(opening, closing);
        Close();
    }

    private Token? CloseUpToBracket()
    {
        while (Innermost is { Opens: false })
            Close();
        return Innermost;
    }
}
