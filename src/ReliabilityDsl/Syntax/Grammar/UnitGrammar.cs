using System.Globalization;
using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;
using Sprache;
using Factors = System.Collections.Generic.IEnumerable<ReliabilityDsl.Syntax.UnitFactorSyntax>;

namespace ReliabilityDsl.Syntax.Grammar;

/// <summary>What stands between the angle brackets of <c>2.5&lt;kN/m^2&gt;</c>.</summary>
/// <remarks>As in F#, a space binds tighter than a slash: <c>kg/m s</c> is kg/(m·s), while <c>kg/m*s</c> is kg·s/m.</remarks>
internal static class UnitGrammar
{
    private static readonly Parser<double> Number =
        from minus in Parse.Char('-').Optional()
        from digits in Parse.Chars("0123456789.").AtLeastOnce().Text()
        select !double.TryParse(digits, CultureInfo.InvariantCulture, out var size) ? double.NaN : minus.IsDefined ? -size : size;

    private static readonly Parser<double> Fraction =
        from above in Number.Token()
        from below in Parse.Char('/').Then(_ => Number.Token()).Or(Parse.Return(1.0))
        select above / below;

    private static readonly Parser<double> Superscript =
        from digits in Parse.Char(Characters.IsSuperscript, "a raised digit").AtLeastOnce().Text()
        select Characters.Raised(digits) ?? double.NaN;

    private static readonly Parser<double> Exponent =
        Parse.String("**").Or(Parse.String("^")).Token().Then(_ => Number.Or(Bracketed(Fraction))).Or(Superscript).Where(double.IsFinite);

    // A keyword is no unit: "if 3<x then y> 2" compares twice.
    private static readonly Parser<Factors> Symbol =
        from name in Parse.Identifier(Parse.Letter.Or(Parse.Chars("°˚∘℃℉")), Parse.LetterOrDigit.Or(Parse.Char('_'))).Span()
        where name.Value is not ("then" or "else" or "elif" or "and" or "or")
        select new[] { new UnitFactorSyntax(new(null, name.Start.Pos, name.Length), name.Value, 1) };

    private static readonly Parser<Factors> Power =
        from factors in Symbol.Or(Parse.Char('1').Return<char, Factors>([])).Or(Bracketed<Factors>(input => Quotient!(input)))
        from exponent in Exponent.Or(Parse.Return(1.0))
        select Raise(factors, exponent);

    private static readonly Parser<Factors> Product = Power.Token().AtLeastOnce().Select(powers => powers.SelectMany(factors => factors));

    private static readonly Parser<Factors> Further =
        from sign in Parse.Chars("*/")
        from factors in Product
        select Raise(factors, sign == '/' ? -1 : 1);

    private static readonly Parser<Factors> Quotient =
        from first in Product.Or(Further.Where(factors => factors.All(factor => factor.Exponent < 0)))
        from rest in Further.Many()
        select first.Concat(rest.SelectMany(factors => factors));

    /// <summary>The unit that the text spells, or null.</summary>
    public static UnitSyntax? Read(SourceSpan span)
    {
        var text = string.Concat(span.Text.Select(Characters.Plain));
        var result = Quotient.End().TryParse(text);
        return result.WasSuccessful ? new UnitSyntax(span, [.. result.Value.Select(Placed)]) : null;

        UnitFactorSyntax Placed(UnitFactorSyntax factor) =>
            factor with { Span = new(span.Source, span.Start + factor.Span.Start, factor.Span.Length) };
    }

    private static Parser<T> Bracketed<T>(Parser<T> content) => content.Contained(Parse.Char('('), Parse.Char(')'));

    private static Factors Raise(Factors factors, double exponent) =>
        factors.Select(factor => factor with { Exponent = factor.Exponent * exponent });
}
