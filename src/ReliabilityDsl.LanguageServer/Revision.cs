using ReliabilityDsl.Binding;
using ReliabilityDsl.Editing;
using ReliabilityDsl.Files;
using ReliabilityDsl.LanguageServer.Protocol;

namespace ReliabilityDsl.LanguageServer;

/// <summary>The work on one state of a document and of the files that it reads. Disposing of it cancels all that work.</summary>
internal sealed class Revision : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly IReadOnlyList<string> formerScripts;

    /// <param name="document">Its text.</param>
    /// <param name="files">The other buffers as they are now, and the disk.</param>
    /// <param name="previous">The revision that it replaces.</param>
    public Revision(Document document, IFileSource files, Revision? previous)
    {
        Document = document;
        Stale = source.Token;
        formerScripts = previous?.Scripts ?? [];
        Read = ReadAsync(files, previous?.Read ?? Task.CompletedTask);
        Checked = CheckAsync();
    }

    public Document Document { get; }

    public CancellationToken Stale { get; }

    /// <summary>Ends when the script is parsed.</summary>
    public Task<EditedScript> Read { get; }

    /// <summary>Ends when it is bound too.</summary>
    public Task<EditedScript> Checked { get; }

    /// <summary>The paths of the scripts that it loads. Until it is read, those of the revision before.</summary>
    public IReadOnlyList<string> Scripts =>
        Read.IsCompletedSuccessfully ? Read.Result.LoadedFiles : formerScripts;

    /// <summary>Null until it is checked.</summary>
    public ScriptCheck? Check => Checked.IsCompletedSuccessfully ? Checked.Result.Checked : null;

    /// <summary>What its analyses gave, once they have been asked for.</summary>
    public IReadOnlyList<InlineAnswer>? Answers { get; set; }

    /// <summary>Stops the analyses, while they run.</summary>
    public CancellationTokenSource? Solving { get; set; }

    /// <summary>Runs work on a thread of its own with room for deep nesting, so that no script can hold up the messages.</summary>
    public static Task<T> InBackground<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(() => LargeStack.Run(work), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public bool Loads(string? path) => Scripts.Contains(path, OpenBuffers.Paths);

    /// <summary>Whether it reads a file, or may yet turn out to.</summary>
    public bool MayRead(string path) => Check?.Files.Contains(path, OpenBuffers.Paths) ?? true;

    /// <summary>The answer to a request, or the error that tells the client that an edit has overtaken it.</summary>
    public async Task<T> AnswerAsync<T>(Task<EditedScript> ready, Func<EditedScript, T> answer, CancellationToken request)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(Stale, request);
        try
        {
            var script = await ready.WaitAsync(either.Token);
            return await InBackground(() => answer(script), either.Token).WaitAsync(either.Token);
        }
        catch (OperationCanceledException) when (Stale.IsCancellationRequested && !request.IsCancellationRequested)
        {
            throw Failures.Stale();
        }
    }

    // The source has no timer, and so holds nothing. It stays usable for the work that has yet to notice.
    public void Dispose() => _ = source.CancelAsync();

    // Parsing cannot be cancelled. So each waits for the one before, and of a burst of edits only the last is parsed.
    private async Task<EditedScript> ReadAsync(IFileSource files, Task before)
    {
        await before.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return await InBackground(() => EditedScript.Read(Document.Content.Text, Document.Path, files, Stale), Stale).ConfigureAwait(false);
    }

    private async Task<EditedScript> CheckAsync()
    {
        var script = await Read.ConfigureAwait(false);
        await InBackground(script.Check, Stale).ConfigureAwait(false);
        return script;
    }
}
