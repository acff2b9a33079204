using System.Globalization;
using System.Text;
using ReliabilityDsl.Syntax.Grammar;

namespace ReliabilityDsl.Syntax.Tokens;

// Numbers with their units, and strings.
internal sealed partial class Scanner
{
    private const int LongestUnit = 80;

    private void Number()
    {
        var start = at;
        var mantissa = Mantissa();
        var exponent = Exponent();
        var isPercentage = Percent();
        exponent -= isPercentage ? 2 : 0;

        // A percentage moves the exponent, so that 0.1% is the very number 0.001.
        var value = double.Parse(mantissa + "e" + exponent.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        if (double.IsInfinity(value) || (value == 0 && mantissa.AsSpan().ContainsAnyInRange('1', '9')))
        {
            Fault(start, TokenErrors.OutOfRange(From(start)));
            return;
        }

        var unit = Peek() == '<' ? UnitAhead() : null;
        if (unit is not null)
            at = unit.Span.End + 1;
        if (unit is null && Peek() == '<' && GarbledUnitLength() is > 0 and var length)
            Fault(start, TokenErrors.GarbledUnit(new(source, at, length)));
        else
            Add(TokenKind.Number, start, new NumberSyntax(From(start), value, unit) { IsPercentage = isPercentage });
    }

    private string Mantissa()
    {
        var start = at;
        Digits();
        if (Peek() == '.' && Peek(1) != '.')
        {
            at++;
            Digits();
        }

        return text[start..at].Replace("_", "", StringComparison.Ordinal);
    }

    private void Digits()
    {
        while (char.IsAsciiDigit(Peek()) || (Peek() == '_' && char.IsAsciiDigit(Peek(1))))
            at++;
    }

    private long Exponent()
    {
        var signed = Peek(1) is '+' or '-';
        if (Peek() is not ('e' or 'E') || !char.IsAsciiDigit(Peek(signed ? 2 : 1)))
            return 0;
        var sign = Peek(1) == '-' ? -1 : 1;
        var size = 0L;
        for (at += signed ? 2 : 1; char.IsAsciiDigit(Peek()); at++)
            size = Math.Min(10 * size + (Peek() - '0'), 100_000_000);
        return sign * size;
    }

    // "15 %" is a percentage too, unless words follow: that is a MATLAB comment.
    private bool Percent()
    {
        var spaced = Peek() == ' ' && Peek(1) == '%' && NextVisible(2) is ',' or ';' or ')' or ']' or '}' or '/' or '\n';
        if (Peek() != '%' && !spaced)
            return false;
        at += spaced ? 2 : 1;
        return true;
    }

    private char NextVisible(int ahead)
    {
        while (Peek(ahead) is ' ' or '\t')
            ahead++;
        return Peek(ahead);
    }

    /// <summary>The unit that the <c>&lt;</c> here opens; null where it compares, as in <c>3&lt;x &amp;&amp; y&gt;2</c>.</summary>
    private UnitSyntax? UnitAhead()
    {
        var close = ClosingAngle();
        var operandFollows = char.IsLetterOrDigit(Peek(close + 1)) || Peek(close + 1) == '(';
        return close == 0 || operandFollows ? null : UnitGrammar.Read(new(source, at + 1, close - 1));
    }

    // As a comparison, 2<kN-m> would have nothing after its second sign.
    private int GarbledUnitLength()
    {
        var close = ClosingAngle();
        return close > 1 && !text.AsSpan(at, close).ContainsAny(" |")
            && NextVisible(close + 1) is ',' or ';' or ')' or ']' or '}' or '*' or '/' or '\n'
            ? close + 1
            : 0;
    }

    private int ClosingAngle()
    {
        for (var ahead = 1; ahead <= LongestUnit && Peek(ahead) is not ('\n' or '<' or '&' or '=' or ',' or ';'); ahead++)
        {
            if (Peek(ahead) == '>')
                return ahead;
        }

        return 0;
    }

    private void Superscript()
    {
        var start = at;
        while (Characters.IsSuperscript(Peek()))
            at++;
        if (Characters.Raised(text[start..at]) is not { } exponent)
        {
            Fault(start, TokenErrors.Stray(From(start)));
            return;
        }

        Add(TokenKind.Power, at);
        Add(TokenKind.Number, start, new NumberSyntax(From(start), exponent, null));
    }

    // As in F#: \" \\ \n and \t are escapes, any other backslash stands for itself, and @"…" has no escapes but "".
    private void Quoted()
    {
        var start = at;
        var verbatim = Peek() == '@';
        at += verbatim ? 2 : 1;
        var curly = text[at - 1] != '"';
        var value = new StringBuilder();
        while (Peek() != '\n')
        {
            var escape = verbatim ? Peek() == '"' && Peek(1) == '"' : Peek() == '\\' && Peek(1) is '"' or '\\' or 'n' or 't';
            if (!escape && (curly ? Peek() : text[at]) == '"')
            {
                at++;
                Add(TokenKind.String, start, new StringSyntax(From(start), value.ToString()));
                return;
            }

            value.Append(escape ? Peek(1) switch { 'n' => '\n', 't' => '\t', var same => same } : text[at]);
            at += escape ? 2 : 1;
        }

        Fault(start, TokenErrors.UnclosedString(From(start)));
    }
}
