using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli.Repl;

/// <summary>Gathers lines into entries.</summary>
/// <remarks>
/// An entry goes on while a bracket is open or an operator trails. One with an indented body cannot tell its last line, so it ends at
/// the next line that is not indented. An empty line always ends it.
/// </remarks>
internal static class Entries
{
    private const int MostLines = 1000;

    public static IEnumerable<string> From(LineSource source)
    {
        var lines = new List<string>();
        var hasBody = false;
        while (source.Read(lines.Count == 0 ? "> " : "| ") is { } line)
        {
            var blank = string.IsNullOrWhiteSpace(line);
            if (source.WasAbandoned)
                lines.Clear();
            if (lines.Count > 0
                && (blank || (!IsUnfinished(lines) && !char.IsWhiteSpace(line[0]) && !line.StartsWith("|>", StringComparison.Ordinal))))
                yield return Take(lines);
            if (blank)
                continue;
            hasBody = lines.Count > 0 && (hasBody || (char.IsWhiteSpace(line[0]) && lines[0].TrimEnd().EndsWith('=')));
            lines.Add(line);
            if (!hasBody && !IsUnfinished(lines))
                yield return Take(lines);
        }

        if (lines.Count > 0)
            yield return Take(lines);
    }

    private static bool IsUnfinished(List<string> lines) =>
        lines.Count < MostLines && ScriptParser.IsUnfinished(new SourceText(string.Join('\n', lines), "repl"));

    private static string Take(List<string> lines)
    {
        var entry = string.Join('\n', lines);
        lines.Clear();
        return entry;
    }
}
