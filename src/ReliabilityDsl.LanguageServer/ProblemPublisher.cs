using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Editing;
using Range = ReliabilityDsl.LanguageServer.Protocol.Range;

namespace ReliabilityDsl.LanguageServer;

/// <summary>Sends each file its problems, once all the scripts that it is part of have been checked.</summary>
/// <remarks>It is for one thread at a time.</remarks>
internal sealed class ProblemPublisher(Client client)
{
    private const int ErrorSeverity = 1;
    private const int WarningSeverity = 2;

    private readonly HashSet<string> outdated = new(OpenBuffers.Paths);

    // The URI under which the client was last given each file's problems.
    private readonly Dictionary<string, string> shown = new(OpenBuffers.Paths);

    /// <summary>Those in one file, from all the scripts around it that have been checked.</summary>
    public static IEnumerable<ScriptProblem> ProblemsIn(OpenScripts scripts, string key) => scripts.Around(key)
        .SelectMany(revision => (revision.Check?.Problems ?? [])
            .Where(problem => OpenBuffers.Paths.Equals(problem.Range.File ?? revision.Document.Key, key)))
        .DistinctBy(problem => (problem.Range, problem.Message));

    public static object Describe(ScriptProblem problem, OpenScripts scripts, string uri) => new
    {
        range = Range.Of(problem.Range),
        severity = problem.Severity == Severity.Error ? ErrorSeverity : WarningSeverity,
        code = problem.Code,
        source = "reldsl",
        message = problem.Hint is null ? problem.Message : $"{problem.Message} {problem.Hint}",
        relatedInformation = problem.Related.Select(place => new { location = scripts.LocationOf(place.Range, uri), message = place.Text }),
    };

    /// <summary>Notes that the problems of a document, and of all that it loads, may have changed.</summary>
    public void Invalidate(Revision revision) => outdated.UnionWith(revision.Scripts.Append(revision.Document.Key));

    public void Publish(OpenScripts scripts)
    {
        foreach (var key in outdated.Where(key => scripts.Around(key).TrueForAll(revision => revision.Checked.IsCompleted)).ToList())
        {
            outdated.Remove(key);
            var document = scripts.WithKey(key)?.Document;
            var problems = ProblemsIn(scripts, key).ToList();
            var uri = document?.Uri ?? (problems.Count > 0 ? scripts.UriOf(key) : null);
            if (shown.Remove(key, out var former) && former != uri)
                Send(former, null, []);
            if (uri is null)
                continue;
            shown[key] = uri;
            Send(uri, document?.Version, problems.ConvertAll(problem => Describe(problem, scripts, uri)));
        }
    }

    private void Send(string uri, int? version, List<object> diagnostics) => client.Notify(
        "textDocument/publishDiagnostics", version is null ? new { uri, diagnostics } : (object)new { uri, version, diagnostics });
}
