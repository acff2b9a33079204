using System.Globalization;

namespace ReliabilityDsl.Syntax.Tokens;

/// <summary>The classes of characters, with those pasted from a paper or a word processor meaning what they look like.</summary>
internal static class Characters
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

    public static char Plain(char c) => c < 128 ? c : c switch
    {
        '−' or '–' or '﹣' or '－' or '‐' or '‑' or '‒' => '-',
        '×' or '·' or '⋅' or '∙' or '∗' => '*',
        '÷' or '∕' or '⁄' => '/',
        '∼' or '˜' or '～' => '~',
        '‘' or '’' or '′' => '\'',
        '“' or '”' or '„' => '"',
        '\u0085' or '\u2028' or '\u2029' => '\n',
        '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\uFEFF' or '\u00AD' => ' ',
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    };

    // The sign ∆ is no letter, but is typed for Δ.
    public static bool StartsName(string text, int at) => at < text.Length && (text[at] is '_' or '∆' || char.IsLetter(text, at));

    public static bool ContinuesName(string text, int at) =>
        at < text.Length && (StartsName(text, at) || char.IsDigit(text[at]) || Plain(text[at]) == '\'' || text[at] is >= '₀' and <= '₉'
            || char.GetUnicodeCategory(text[at]) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark);

    public static bool IsSuperscript(char c) => c >= 128 && Superscripts.Contains(c);

    /// <summary>The number that raised digits spell, as in m² or 10⁻³; null if they spell none.</summary>
    public static double? Raised(string digits)
    {
        var plain = string.Concat(digits.Select(c => "0123456789-"[Superscripts.IndexOf(c)]));
        return int.TryParse(plain, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value) ? value : null;
    }
}
