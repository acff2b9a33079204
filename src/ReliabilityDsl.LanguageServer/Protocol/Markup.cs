using System.Text.RegularExpressions;
using ReliabilityDsl.Editing;

namespace ReliabilityDsl.LanguageServer.Protocol;

/// <summary>Help as Markdown, in which a script's own text stays text, or as plain text for a client that shows no Markdown.</summary>
internal static partial class Markup
{
    public static object Of(HelpText help, bool asMarkdown)
    {
        var paragraphs = help.Paragraphs.ToList();
        if (help.Options.Count > 0)
            paragraphs.Add(string.Join('\n', help.Options.Select(option => $"- `{option.Name}`: {option.Meaning}")));
        if (help.Fields.Count > 0)
            paragraphs.Add($"Fields of its result: {string.Join(", ", help.Fields.Select(field => $"`{field}`"))}");
        return asMarkdown
            ? new { kind = "markdown", value = string.Join("\n\n", paragraphs.Select(Escaped).Prepend(Fenced(help.Code))) }
            : new { kind = "plaintext", value = string.Join("\n\n", paragraphs.Prepend(help.Code)) };
    }

    private static string Fenced(string code)
    {
        var fence = "```";
        while (code.Contains(fence, StringComparison.Ordinal))
            fence += '`';
        return $"{fence}reldsl\n{code}\n{fence}";
    }

    private static string Escaped(string prose) =>
        CodeOrSign().Replace(prose, match => match.Length > 1 ? match.Value : $"\\{match.Value}");

    [GeneratedRegex(@"`[^`\n]+`|[\\*_<\[`]")]
    private static partial Regex CodeOrSign();
}
