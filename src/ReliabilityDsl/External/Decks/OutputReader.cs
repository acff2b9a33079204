using System.Text;
using System.Text.RegularExpressions;
using ReliabilityDsl.Files;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.External.Decks;

/// <summary>A number that a run gave, or why it gave none.</summary>
internal readonly record struct Reading(double Value, string? Fault)
{
    public static Reading Failed(string fault) => new(double.NaN, fault);
}

/// <summary>Finds one number in what a run wrote.</summary>
internal sealed class OutputReader
{
    public const int LargestOutput = 256 << 20;

    /// <summary>The most characters of a program's line that a message quotes.</summary>
    public const int LongestQuote = 160;

    private const int LongestNumber = 400;

    private readonly Regex? pattern;

    /// <param name="file">Within the run's folder; null for standard output.</param>
    /// <param name="pattern">A regular expression whose first group is the number; null where the last line is.</param>
    /// <exception cref="ArgumentException">The pattern is no regular expression.</exception>
    public OutputReader(string? file, string? pattern)
    {
        File = file;
        Id = Digest.Of([file ?? "", pattern ?? ""]);
        if (pattern is not null)
            this.pattern = Compile(pattern);
    }

    public string? File { get; }

    /// <summary>Names this output in the journal.</summary>
    public string Id { get; }

    private string Source => File ?? "the standard output";

    /// <summary>A script's regular expression, in which ^ and $ match at each line.</summary>
    public static Regex Compile(string pattern) =>
        new(pattern, RegexOptions.Multiline | RegexOptions.CultureInvariant, TimeSpan.FromSeconds(10));

    /// <summary>What a run wrote, with \n between its lines; empty if the file is missing. Of a file that is too large, the end.</summary>
    public static string TextOf(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
            return "";
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var content = new byte[Math.Min(stream.Length, LargestOutput)];
        stream.Seek(-content.Length, SeekOrigin.End);
        stream.ReadExactly(content);
        return Encoding.UTF8.GetString(Template.WithoutByteOrderMark(content)).ReplaceLineEndings("\n");
    }

    public Reading Read(RunFolder folder)
    {
        var file = new FileInfo(File is null ? folder.StandardOutput : Path.Combine(folder.Path, File));
        if (!file.Exists)
            return Reading.Failed($"the program did not write {Source}");
        if (file.Length > LargestOutput)
            return Reading.Failed($"{Source} is larger than {Words.Count(LargestOutput >> 20)} MB");
        return Read(TextOf(file.FullName));
    }

    public Reading Read(string output)
    {
        var text = output.ReplaceLineEndings("\n");
        if (pattern is null)
        {
            var trimmed = text.TrimEnd();
            return trimmed.Length == 0
                ? Reading.Failed($"{Source} is empty")
                : Number(trimmed[(trimmed.LastIndexOf('\n') + 1)..], "the last line of");
        }

        try
        {
            // The last match, since a solver prints its results anew after each increment.
            return pattern.Matches(text).LastOrDefault() is { } match
                ? Captured(match.Groups[match.Groups.Count > 1 ? 1 : 0], text)
                : Reading.Failed($"the pattern matches nothing in {Source}");
        }
        catch (RegexMatchTimeoutException)
        {
            return Reading.Failed($"the pattern took over 10 s on {Source}");
        }
    }

    private Reading Captured(Group group, string text)
    {
        if (PrintedNumber.LacksExponent(group.ValueSpan, text.AsSpan(group.Index + group.Length)))
            return Reading.Failed($"the pattern takes '{Excerpt(group.Value)}' from {Source} and leaves out its exponent");
        if (group.Length is > 0 and <= LongestNumber && PrintedNumber.IsOnlyExponent(text.AsSpan(0, group.Index), group.ValueSpan))
            return Reading.Failed($"the pattern takes '{Excerpt(group.Value)}' from {Source}, which is only the exponent of a number");
        return Number(group.Value, "what the pattern finds in");
    }

    private Reading Number(string text, string where) =>
        text.Trim().Length <= LongestNumber && PrintedNumber.Parse(text) is { } value
            ? new Reading(value, null)
            : Reading.Failed($"{where} {Source}, '{Excerpt(text)}', is not a finite number");

    /// <summary>A program's words, short and without control characters, for a message.</summary>
    public static string Excerpt(string text, int longest = 60)
    {
        var trimmed = text.Trim();
        return string.Concat(trimmed.Take(longest).Select(c => char.IsControl(c) ? ' ' : c)) + (trimmed.Length > longest ? "…" : "");
    }
}
