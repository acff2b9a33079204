using ReliabilityDsl.Editing;
using ReliabilityDsl.LanguageServer.Protocol;
using StreamJsonRpc;
using Range = ReliabilityDsl.LanguageServer.Protocol.Range;

namespace ReliabilityDsl.LanguageServer;

/// <summary>A code lens at each analysis, which offers to solve the script and then shows its answer until the next edit.</summary>
internal sealed class SolvingMethods(Client client, Workspace workspace)
{
    private const string Solve = "reldsl.solve";
    private const string Stop = "reldsl.stop";

    // One core is left for the editor and for checking.
    private static readonly int Threads = Math.Max(1, Environment.ProcessorCount - 1);

    private readonly Lock gate = new();

    /// <summary>Each takes the URI of a document.</summary>
    public static IReadOnlyList<string> Commands => [Solve, Stop];

    [JsonRpcMethod("textDocument/codeLens", UseSingleObjectParameterDeserialization = true)]
    public async Task<object?> LensesAsync(DocumentParams asked, CancellationToken request) =>
        workspace.Now.Find(asked.TextDocument.Uri) is { } revision
            ? await revision.AnswerAsync(revision.Checked, script => Lenses(revision, script), request)
            : null;

    /// <summary><c>reldsl.solve</c> ends when the analyses do, with the new lenses. Cancelling it stops them.</summary>
    [JsonRpcMethod("workspace/executeCommand", UseSingleObjectParameterDeserialization = true)]
    public async Task<object?> ExecuteAsync(ExecuteCommandParams asked, CancellationToken request)
    {
        if (!Commands.Contains(asked.Command))
            throw Failures.Invalid($"There is no command `{asked.Command}`.");
        if (asked.Arguments is not [{ } uri] || workspace.Now.Find(uri) is not { } revision)
            throw Failures.Invalid($"`{asked.Command}` takes the URI of an open script.");
        _ = revision.Solving?.CancelAsync();
        return asked.Command == Solve ? await SolveAsync(revision, request) : null;
    }

    private static List<object> Lenses(Revision revision, EditedScript script)
    {
        var places = InlineAnswers.Places(script).Select(script.RangeOf);
        return revision switch
        {
            { Solving: not null } => [.. places.Select(place => Lens(place, "Solving… (stop)", Stop))],
            { Answers: { } answers } => [.. answers.Select(answer => Lens(answer.Range, answer.Text, Solve))],
            _ => [.. places.Select(place => Lens(place, "Solve", Solve))],
        };

        // The protocol wants a lens on one line.
        object Lens(TextRange place, string title, string command) => new
        {
            range = Range.Of(place.End.Line == place.Start.Line ? place : place with { End = place.Start }),
            command = new { title, command, arguments = new[] { revision.Document.Uri } },
        };
    }

    private async Task<object?> SolveAsync(Revision revision, CancellationToken request)
    {
        // It is not disposed of, since a request to stop may come just as the work ends.
        var stop = new CancellationTokenSource();
        lock (gate)
        {
            revision.Solving = stop;
            revision.Answers = null;
        }

        client.RefreshLenses();
        try
        {
            revision.Answers = await revision.AnswerAsync(
                revision.Checked, script => InlineAnswers.Solve(script, Threads, stop.Token), request);
        }
        catch (OperationCanceledException) when (!request.IsCancellationRequested)
        {
            // It was stopped by a command, which is no failure.
            return null;
        }
        finally
        {
            // An edit or a cancelled request ends only the wait. This ends the work.
            await stop.CancelAsync();
            lock (gate)
                revision.Solving = revision.Solving == stop ? null : revision.Solving;
            client.RefreshLenses();
        }

        return await revision.AnswerAsync(revision.Checked, script => Lenses(revision, script), request);
    }
}
