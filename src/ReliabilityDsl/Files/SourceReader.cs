using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Files;

/// <summary>Makes a script of a file's bytes, refusing what cannot be one.</summary>
internal static class SourceReader
{
    private static readonly Code TooLarge = new(
        "script-too-large",
        $"A script may have up to {Words.Count(Limits.ScriptBytes)} bytes. Keep data in a CSV file and read it with csv(…), " +
        "and write repeated terms as a comprehension: sum [for i in 1..n -> …].");

    private static readonly Code NotText = new(
        "not-a-script",
        "A script is plain text, in UTF-8, UTF-16 or Windows-1252. A word processor's document, a workbook or a PDF is not, " +
        "whatever its name ends in. Paste the script into a text editor and save it from there.");

    /// <exception cref="ScriptException">The file is too large, or is not text.</exception>
    public static SourceText Read(byte[] content, string name, string? directory)
    {
        if (content.Length > Limits.ScriptBytes)
            throw TooLarge.Error(StartOf(name), $"{name} is over the limit of {Words.Count(Limits.ScriptBytes)} bytes for a script.");
        var text = TextDecoder.Decode(content).TrimEnd('\0', '\u001A');
        if (KindOfDocument(text) is { } kind)
            throw NotText.Error(StartOf(name), $"{name} is {kind}, not a script.", "Save the script as plain text.");
        return new SourceText(text, name, directory);
    }

    private static SourceSpan StartOf(string name) => new(new SourceText("", name), 0, 0);

    private static string? KindOfDocument(string text) =>
        text.StartsWith("PK\u0003\u0004", StringComparison.Ordinal) ? "a zip archive or an office document"
        : text.StartsWith("%PDF-", StringComparison.Ordinal) ? "a PDF document"
        : text.StartsWith(@"{\rtf", StringComparison.Ordinal) ? "a rich-text document"
        : text.Contains('\0') ? "a binary file"
        : null;
}
