using System.Text.RegularExpressions;
using ReliabilityDsl.External.Decks;

namespace ReliabilityDsl.External;

/// <summary>One of the usual fatal messages, from a run that ended with exit code 0.</summary>
/// <param name="Line">What the program printed.</param>
/// <param name="Pattern">The <c>failure</c> that would make such a run fail.</param>
/// <param name="Folder">The name of the run's folder.</param>
internal sealed record FatalMessage(string Line, string Pattern, string Folder);

/// <summary>What a search of a run's output for errors showed. The journal keeps it, since the output itself is removed.</summary>
/// <param name="ClearOf">The ids of the patterns that matched nothing.</param>
/// <param name="Fatal">The first of the usual fatal messages, if there was one.</param>
internal sealed record Screening(IReadOnlyList<string> ClearOf, FatalMessage? Fatal)
{
    /// <summary>Why the run has failed by the script's own patterns; null if it has not.</summary>
    public string? Fault { get; private init; }

    /// <summary>Searches standard output, standard error and the given files of the run.</summary>
    public static Screening Of(RunFolder folder, IEnumerable<string> files, IReadOnlyList<FailurePattern> failures)
    {
        FatalMessage? fatal = null;
        try
        {
            foreach (var file in files.Prepend(RunFolder.StandardErrorName).Prepend(RunFolder.StandardOutputName))
            {
                var output = OutputReader.TextOf(folder.In(file));
                if (failures.Select(failure => failure.LineIn(output)).FirstOrDefault(line => line is not null) is { } line)
                    return new([], null) { Fault = $"`failure` matches '{line}'" };
                fatal ??= UsualIn(output, folder);
            }
        }
        catch (RegexMatchTimeoutException)
        {
            return new([], null) { Fault = "the search of its output for a failure took too long" };
        }

        var clearOf = failures.Select(failure => failure.Id);
        return new([.. fatal is null ? clearOf.Prepend(FailurePattern.UsualId) : clearOf], fatal);
    }

    public bool IsClearOf(FailurePattern failure) =>
        ClearOf.Contains(failure.Id)
        || (ClearOf.Contains(FailurePattern.UsualId) && FailurePattern.Usual.Any(usual => usual.Id == failure.Id));

    private static FatalMessage? UsualIn(string output, RunFolder folder)
    {
        foreach (var pattern in FailurePattern.Usual)
        {
            if (pattern.LineIn(output) is { } line)
                return new FatalMessage(line, pattern.Text, Path.GetFileName(folder.Path));
        }

        return null;
    }
}
