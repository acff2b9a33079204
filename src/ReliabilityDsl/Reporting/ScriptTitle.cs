using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting;

internal static class ScriptTitle
{
    private const int Longest = 160;

    /// <summary>The first sentence of the comment that opens a script; null if there is none, or it is too long for a title.</summary>
    public static string? Of(SourceText source)
    {
        var lines = source.Text.TrimStart().Split('\n', 4).Take(3)
            .TakeWhile(line => line.StartsWith("//", StringComparison.Ordinal))
            .Select(line => line.Trim('/', ' ', '\t', '=', '-', '*'))
            .SkipWhile(line => line.Length == 0)
            .ToList();
        var goesOn = lines is [[.., not '.'], [var initial, ..], ..] && char.IsLower(initial);
        var sentence = string.Join(' ', lines.Take(goesOn ? 2 : 1)).Split(". ")[0].TrimEnd('.', ',', ':');
        return sentence.Length is > 0 and <= Longest ? sentence : null;
    }
}
