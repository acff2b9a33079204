using ReliabilityDsl.Syntax.Tokens;
using Sprache;

namespace ReliabilityDsl.Syntax.Grammar;

/// <summary>A place in one statement's tokens, as Sprache's input: each token counts as one character.</summary>
internal sealed class TokenInput(List<Token> tokens, int position, int depth) : IInput
{
    public Token Token => Peek(0);

    /// <summary>How many constructs enclose this place.</summary>
    public int Depth => depth;

    /// <summary>Whether this is a comma with digits hard on both sides, as in 38,5.</summary>
    public bool AtCommaInNumber =>
        position > 0 && Token is { Kind: TokenKind.Comma, Touches: true } && Peek(1) is { Kind: TokenKind.Number, Touches: true } after
        && Peek(-1) is { Kind: TokenKind.Number } before
        && char.IsAsciiDigit(before.Span.Text[^1]) && char.IsAsciiDigit(after.Span.Text[0]);

    public bool AtStatementOpening => StatementSplitter.IsOpening(tokens, position);

    public string Source => Token.Span.Source!.Text;

    public char Current => (char)Token.Kind;

    public bool AtEnd => Token.Kind == TokenKind.End;

    public int Position => position;

    public int Line => Token.Span.Line;

    public int Column => Token.Span.Column;

    public IDictionary<object, object> Memos => field ??= new Dictionary<object, object>();

    public Token Peek(int ahead) => tokens[Math.Clamp(position + ahead, 0, tokens.Count - 1)];

    public TokenInput Moved(int ahead, int deeper = 0) => new(tokens, position + ahead, depth + deeper);

    public IInput Advance() => Moved(1);

    public bool Equals(IInput? other) => other is TokenInput input && input.Position == position;
}
