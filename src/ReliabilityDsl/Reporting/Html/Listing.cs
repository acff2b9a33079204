using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Html;

/// <summary>A script with numbered lines, coloured by the language's own scanner.</summary>
internal static class Listing
{
    public static void Write(Page page, SourceText source)
    {
        var text = source.Text.TrimEnd();
        var at = 0;
        page.Markup("<ol class=\"listing\"><li>");
        foreach (var token in Scanner.Scan(source).Where(token => token.Span.End <= text.Length))
        {
            if (token.Span.Start < at)
                continue;
            Stretch(page, text[at..token.Span.Start], "comment");
            Stretch(page, token.Span.Text, StyleOf(token));
            at = token.Span.End;
        }

        Stretch(page, text[at..], "comment");
        page.Markup("</li></ol>\n");
    }

    private static string? StyleOf(Token token) => token switch
    {
        { IsKeyword: true } or { Kind: TokenKind.Load } => "keyword",
        { StartsLine: true, Word: "corr" or "copula" or "check" or "print" } => "keyword",
        { Kind: TokenKind.Number or TokenKind.String } => "literal",
        _ => null,
    };

    private static void Stretch(Page page, string text, string? style)
    {
        foreach (var (index, line) in text.Split('\n').Index())
        {
            if (index > 0)
                page.Markup("</li>\n<li>");
            if (style is null || string.IsNullOrWhiteSpace(line))
                page.Text(line);
            else
                page.Element("span", line, style);
        }
    }
}
