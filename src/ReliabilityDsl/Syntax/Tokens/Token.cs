using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Syntax.Tokens;

internal enum TokenKind
{
    Name, Number, String, Boolean,
    Let, If, Then, Elif, Else, Fun, For, Not, Load,

    // Keywords only where Layout finds them in a comprehension or after a local let; elsewhere they are names.
    In, Do, Yield,

    OpenRound, CloseRound, OpenSquare, CloseSquare, OpenCurly, CloseCurly, Comma, Semicolon, Dot, DotDot, Arrow, Tilde,
    Pipe, Or, And, Less, LessOrEqual, Greater, GreaterOrEqual, Equal, DoubleEqual, NotEqual, Append, Plus, Minus, Times, Divide, Power,

    /// <summary>A line end that closes a local definition, a list item or a field.</summary>
    Break,

    /// <summary>Text that is no token. It carries its diagnostic.</summary>
    Fault,

    End,
}

/// <summary>A word or sign of a script, with what layout needs to know of its place.</summary>
internal sealed record Token(TokenKind Kind, SourceSpan Span)
{
    /// <summary>What a name, number, string or boolean stands for.</summary>
    public ExpressionSyntax? Atom { get; init; }

    public ScriptException? Fault { get; init; }

    /// <summary>Whether it follows the token before with no space between.</summary>
    public bool Touches { get; init; }

    public bool StartsLine { get; init; }

    /// <summary>How far from the margin it appears, from 0, with tabs expanded.</summary>
    public int Indent { get; init; }

    public bool Opens => Kind is TokenKind.OpenRound or TokenKind.OpenSquare or TokenKind.OpenCurly;

    public bool Closes => Kind is TokenKind.CloseRound or TokenKind.CloseSquare or TokenKind.CloseCurly;

    /// <summary>The bracket that closes this one.</summary>
    public char Partner => Kind switch { TokenKind.OpenRound => ')', TokenKind.OpenSquare => ']', _ => '}' };

    public bool EndsValue => Atom is not null || Closes;

    public bool StartsOperand => Atom is not null || Opens;

    public bool IsSign => Kind is TokenKind.Plus or TokenKind.Minus;

    public bool StartsValue => StartsOperand || IsSign || Kind is TokenKind.If or TokenKind.Fun or TokenKind.Not or TokenKind.Let;

    public bool IsOperator => Kind is >= TokenKind.Pipe and <= TokenKind.Power;

    public bool IsKeyword => Kind is TokenKind.Boolean or (>= TokenKind.Let and <= TokenKind.Not);

    /// <summary>The name that it is; null for any other token.</summary>
    public string? Word => Kind == TokenKind.Name ? ((NameSyntax)Atom!).Name : null;
}
