using ReliabilityDsl.Editing;
using ReliabilityDsl.Files;

namespace ReliabilityDsl.LanguageServer;

/// <summary>The open documents, each with the work on its present state. A change starts that again for all that it concerns.</summary>
internal sealed class Workspace(Client client, TextWriter log) : IDisposable
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Revision> open = new(OpenBuffers.Paths);
    private readonly ProblemPublisher publisher = new(client);

    /// <summary>The present state of everything, which later changes leave as it is.</summary>
    public OpenScripts Now
    {
        get
        {
            lock (gate)
                return new([.. open.Values]);
        }
    }

    public void Put(Document document)
    {
        lock (gate)
            Restart([document, .. ReadersOf(document.Path).Where(other => !OpenBuffers.Paths.Equals(other.Key, document.Key))]);
    }

    public void Close(Document document)
    {
        lock (gate)
        {
            if (!open.Remove(document.Key, out var closed))
                return;
            closed.Dispose();
            publisher.Invalidate(closed);
            Restart(ReadersOf(document.Path));
            publisher.Publish(Now);
        }
    }

    /// <summary>Takes note of files that have changed on the disk. One that is open is not read from there.</summary>
    public void Reload(IEnumerable<string> paths)
    {
        lock (gate)
            Restart([.. paths.Where(path => !open.ContainsKey(path)).SelectMany(ReadersOf).Distinct()]);
    }

    public void Dispose()
    {
        lock (gate)
        {
            foreach (var revision in open.Values)
                revision.Dispose();
            open.Clear();
        }
    }

    private List<Document> ReadersOf(string? path) =>
        [.. open.Values.Where(revision => path is not null && revision.MayRead(path)).Select(revision => revision.Document)];

    private void Restart(List<Document> documents)
    {
        var files = OpenScripts.FilesOf(open.Values.Select(revision => revision.Document).Concat(documents));
        foreach (var document in documents)
            Restart(document, files);
    }

    private void Restart(Document document, IFileSource files)
    {
        var previous = open.GetValueOrDefault(document.Key);
        if (previous is not null)
        {
            previous.Dispose();
            publisher.Invalidate(previous);
        }

        var revision = open[document.Key] = new Revision(document, files, previous);
        _ = revision.Checked.ContinueWith(_ => Finish(revision), TaskScheduler.Default);
        if (previous is { Answers: not null } or { Solving: not null })
            client.RefreshLenses();
    }

    private void Finish(Revision revision)
    {
        lock (gate)
        {
            if (open.GetValueOrDefault(revision.Document.Key) != revision)
                return;
            if (revision.Checked.Exception?.InnerException is { } fault)
                log.WriteLine($"reldsl lsp: {revision.Document.Uri} could not be checked. {fault}");
            publisher.Invalidate(revision);
            publisher.Publish(Now);
        }
    }
}
