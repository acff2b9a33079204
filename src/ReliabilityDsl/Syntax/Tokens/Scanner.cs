using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Syntax.Tokens;

/// <summary>Cuts a script into tokens in one pass. A fault takes the rest of its line, and scanning goes on below it.</summary>
internal sealed partial class Scanner
{
    private const int TabWidth = 4;

    private readonly SourceText source;
    private readonly string text;
    private readonly bool isForgiving;
    private readonly List<Token> tokens = [];
    private int at;
    private int indent;
    private int faults;
    private bool startsLine = true;
    private bool touches;

    private Scanner(SourceText source, bool isForgiving)
    {
        this.isForgiving = isForgiving;
        this.source = source;
        text = source.Text;
    }

    /// <param name="source">The script.</param>
    /// <param name="isForgiving">For an editor, which needs every name: a fault takes only itself, and there may be any number.</param>
    public static List<Token> Scan(SourceText source, bool isForgiving = false)
    {
        var scanner = new Scanner(source, isForgiving);
        if (source.Text.StartsWith("#!", StringComparison.Ordinal))
            scanner.SkipLine();
        while (scanner.at < scanner.text.Length && (isForgiving || scanner.faults <= Limits.Errors))
            scanner.Step();
        return scanner.tokens;
    }

    private char Peek(int ahead = 0) => at + ahead < text.Length ? Characters.Plain(text[at + ahead]) : '\n';

    private SourceSpan From(int start) => new(source, start, at - start);

    private void Step()
    {
        var c = Peek();
        if (char.IsWhiteSpace(c))
            Space(c);
        else if (c == '/' && Peek(1) == '/')
            SkipLine();
        else if (c == '(' && Peek(1) == '*' && Peek(2) != ')')
            BlockComment();
        else if (char.IsAsciiDigit(c) || (c == '.' && char.IsAsciiDigit(Peek(1))))
            Number();
        else if (c == 'º' && touches && tokens[^1].Kind == TokenKind.Number)
            Sign();
        else if (Characters.StartsName(text, at))
            Word();
        else if (c == '"' || (c == '@' && Peek(1) == '"'))
            Quoted();
        else if (Characters.IsSuperscript(c))
            Superscript();
        else
            Sign();
    }

    private void Space(char c)
    {
        indent = c == '\n' ? 0 : c == '\t' ? (indent / TabWidth + 1) * TabWidth : char.IsWhiteSpace(text[at]) ? indent + 1 : indent;
        startsLine |= c == '\n';
        touches = false;
        at++;
    }

    private void SkipLine()
    {
        while (Peek() != '\n')
            at++;
    }

    // A comment takes up no room, so a statement after one is still aligned with the others.
    private void BlockComment()
    {
        var start = at;
        var depth = 0;
        do
        {
            var change = (Peek(), Peek(1)) switch { ('(', '*') => 1, ('*', ')') => -1, _ => 0 };
            if (Peek() == '\n' && !startsLine)
            {
                startsLine = true;
                indent = tokens.FindLast(token => token.StartsLine)!.Indent;
            }

            if (change == 1 && Peek(2) == ')')
            {
                change = 0;
                at = at + 2;
            }

            depth += change;
            at += change == 0 ? 1 : 2;
        }
        while (depth > 0 && at < text.Length);

        if (depth > 0)
            Fault(start, TokenErrors.UnclosedComment(new(source, start, 2)));
        while (startsLine && Peek() is ' ' or '\t' && at < text.Length)
            at++;
        touches = false;
    }

    private void Word()
    {
        var start = at;
        while (Characters.ContinuesName(text, at))
            at += char.IsHighSurrogate(text[at]) ? 2 : 1;
        var word = text[start..at].Replace('’', '\'').Replace('′', '\'');
        var kind = word switch
        {
            "let" => TokenKind.Let,
            "if" => TokenKind.If,
            "then" => TokenKind.Then,
            "elif" => TokenKind.Elif,
            "else" => TokenKind.Else,
            "fun" => TokenKind.Fun,
            "for" => TokenKind.For,
            "not" => TokenKind.Not,
            "true" or "false" => TokenKind.Boolean,
            _ => TokenKind.Name,
        };
        Add(kind, start, kind switch
        {
            TokenKind.Name => new NameSyntax(From(start), word),
            TokenKind.Boolean => new BooleanSyntax(From(start), word == "true"),
            _ => null,
        });
    }

    private void Sign()
    {
        var start = at;
        var (kind, length) = SignAhead();
        if (kind == TokenKind.Fault)
        {
            Fault(start, TokenErrors.Stray(new(source, at, char.IsSurrogatePair(text, at) ? 2 : length)));
        }
        else if (kind == TokenKind.Less && Peek(1) != ' ' && tokens is [.., { EndsValue: true } before] && UnitAhead() is { } unit)
        {
            Fault(start, TokenErrors.MisplacedUnit(unit, afterNumber: before.Atom is NumberSyntax { Unit: null }));
        }
        else
        {
            at += length;
            Add(kind, start, kind == TokenKind.Name ? new NameSyntax(From(start), "infinity") : null);
        }
    }

    private (TokenKind Kind, int Length) SignAhead() => (Peek(), Peek(1)) switch
    {
        ('.', '.') when Peek(2) == '.' => (TokenKind.Fault, 3),
        ('.', '*' or '/' or '^') or ('~', '=') or ('/', '*') or ('=', '>' or '<') or (':', '=') => (TokenKind.Fault, 2),
        ('#', 'l') when text.AsSpan(at).StartsWith("#load") && !Characters.ContinuesName(text, at + 5) => (TokenKind.Load, 5),
        ('@', _) when tokens is [.., { EndsValue: true } or { Kind: TokenKind.OpenRound }] && !AtFunctionHandle => (TokenKind.Append, 1),
        ('|', '>') => (TokenKind.Pipe, 2),
        ('|', '|') => (TokenKind.Or, 2),
        ('&', '&') => (TokenKind.And, 2),
        ('<', '=') => (TokenKind.LessOrEqual, 2),
        ('>', '=') => (TokenKind.GreaterOrEqual, 2),
        ('=', '=') => (TokenKind.DoubleEqual, 2),
        ('<', '>') or ('!', '=') => (TokenKind.NotEqual, 2),
        ('*', '*') => (TokenKind.Power, 2),
        ('-', '>') => (TokenKind.Arrow, 2),
        ('.', '.') => (TokenKind.DotDot, 2),
        var (single, _) => (KindOf(single), 1),
    };

    // MATLAB's fzero(@(x) …) and fzero(@f, …), as opposed to the operator in brackets, (@).
    private bool AtFunctionHandle => tokens[^1].Kind == TokenKind.OpenRound && NextVisible(1) != ')';

    private static TokenKind KindOf(char sign) => sign switch
    {
        '(' => TokenKind.OpenRound,
        ')' => TokenKind.CloseRound,
        '[' => TokenKind.OpenSquare,
        ']' => TokenKind.CloseSquare,
        '{' => TokenKind.OpenCurly,
        '}' => TokenKind.CloseCurly,
        ',' => TokenKind.Comma,
        ';' => TokenKind.Semicolon,
        '.' => TokenKind.Dot,
        '~' => TokenKind.Tilde,
        '→' => TokenKind.Arrow,
        '<' => TokenKind.Less,
        '≤' or '⩽' => TokenKind.LessOrEqual,
        '>' => TokenKind.Greater,
        '≥' or '⩾' => TokenKind.GreaterOrEqual,
        '=' => TokenKind.Equal,
        '≠' => TokenKind.NotEqual,
        '+' => TokenKind.Plus,
        '-' => TokenKind.Minus,
        '*' => TokenKind.Times,
        '/' => TokenKind.Divide,
        '^' => TokenKind.Power,
        '∞' => TokenKind.Name,
        _ => TokenKind.Fault,
    };

    private void Fault(int start, ScriptException fault)
    {
        faults++;
        var place = fault.Diagnostic.Span;
        var startsForeignComment = place.Text is "#" or "%" or "/*";
        if (isForgiving && !startsForeignComment)
            at = Math.Max(at, place.End);
        else
            SkipLine();
        Add(TokenKind.Fault, start, fault: fault);
    }

    private void Add(TokenKind kind, int start, ExpressionSyntax? atom = null, ScriptException? fault = null)
    {
        tokens.Add(
            new Token(kind, From(start)) { Atom = atom, Fault = fault, Touches = touches, StartsLine = startsLine, Indent = indent });
        indent += at - start;
        startsLine = false;
        touches = true;
    }
}
