using System.Text.RegularExpressions;
using ReliabilityDsl.Files;

namespace ReliabilityDsl.External.Decks;

/// <summary>Words by which a program says that it has failed, whatever its exit code.</summary>
/// <param name="text">A regular expression; an <see cref="ArgumentException"/> is thrown if it is none.</param>
internal sealed class FailurePattern(string text)
{
    private readonly Regex regex = OutputReader.Compile(text);

    /// <summary>What common solvers print on a fatal error. Every run is searched for these.</summary>
    public static IReadOnlyList<FailurePattern> Usual { get; } =
    [
        new(@"^ *\*ERROR"), // CalculiX
        new(@"analyze failed|^ +while executing"), // OpenSees, and an error in its Tcl script
        new(@"Abaqus/Analysis exited with error|^ *\*\*\*ERROR"), // Abaqus
        new("(USER|SYSTEM) FATAL MESSAGE"), // Nastran
        new(@"^ *\*\*\* (ERROR|FATAL) \*\*\*"), // Ansys
        new("(?i)E r r o r +t e r m i n a t i o n"), // LS-DYNA and FEBio
    ];

    /// <summary>Names all of <see cref="Usual"/> in the journal.</summary>
    public static string UsualId { get; } = Digest.Of(Usual.Select(pattern => pattern.Text));

    public string Text => text;

    /// <summary>Names this pattern in the journal.</summary>
    public string Id { get; } = Digest.Of([text]);

    /// <summary>The line on which the first match starts; null if there is none.</summary>
    /// <exception cref="RegexMatchTimeoutException">The search took too long.</exception>
    public string? LineIn(string output)
    {
        var match = regex.Match(output);
        if (!match.Success)
            return null;
        var first = match.Index + (match.Length - match.ValueSpan.TrimStart().Length);
        var start = output.AsSpan(0, first).LastIndexOf('\n') + 1;
        var end = output.IndexOf('\n', first);
        return OutputReader.Excerpt(end < 0 ? output[start..] : output[start..end], OutputReader.LongestQuote);
    }
}
