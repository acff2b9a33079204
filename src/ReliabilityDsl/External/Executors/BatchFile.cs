using System.Text.RegularExpressions;

namespace ReliabilityDsl.External.Executors;

/// <summary>
/// Windows runs a .bat or .cmd file through cmd.exe, which reads the command line by rules of its own: with the usual quoting, the
/// argument a&amp;b would start the program b.
/// </summary>
internal static partial class BatchFile
{
    /// <summary>A percent sign, then an empty slice of a variable that always exists. So no name stands between two signs.</summary>
    private const string Percent = "%%cd:~,%";

    public static bool Is(string program) => Path.GetExtension(program).ToUpperInvariant() is ".BAT" or ".CMD";

    /// <summary>What cmd.exe takes to run the file with these arguments as text.</summary>
    /// <remarks>/d: no AutoRun commands. /e:on: slices work. /v:off: ! is plain. /s: only the outer quotes are removed.</remarks>
    public static string CommandLine(string program, IEnumerable<string> arguments) =>
        $"/d /e:on /v:off /s /c \"{string.Join(' ', arguments.Prepend(program).Select(Quoted))}\"";

    private static string Quoted(string word)
    {
        if (word.AsSpan().ContainsAny('\r', '\n'))
            throw new ExecutorException("An argument with a line break cannot be passed to a .bat or .cmd file.");
        if (Plain().IsMatch(word))
            return word;

        // A doubled quote leaves cmd.exe within quotes. The program that the file calls halves the backslashes before a quote.
        var text = BackslashesBeforeQuote().Replace(word, "$0$0");
        text = text.Replace("\"", "\"\"", StringComparison.Ordinal);
        text = text.Replace("%", Percent, StringComparison.Ordinal);
        return $"\"{text}\"";
    }

    [GeneratedRegex(@"^[A-Za-z0-9_.:+\\-]+\z")]
    private static partial Regex Plain();

    [GeneratedRegex("""\\+(?="|\z)""")]
    private static partial Regex BackslashesBeforeQuote();
}
