using ReliabilityDsl.Editing;
using ReliabilityDsl.Files;
using ReliabilityDsl.LanguageServer.Protocol;
using Range = ReliabilityDsl.LanguageServer.Protocol.Range;

namespace ReliabilityDsl.LanguageServer;

/// <summary>The open documents at one moment.</summary>
internal sealed class OpenScripts(IReadOnlyList<Revision> revisions)
{
    public IReadOnlyList<Revision> Revisions => revisions;

    public IFileSource Files => FilesOf(revisions.Select(revision => revision.Document));

    /// <summary>The documents in front of the disk. Of two with one path, the later counts.</summary>
    public static IFileSource FilesOf(IEnumerable<Document> documents)
    {
        var texts = new Dictionary<string, string>(OpenBuffers.Paths);
        foreach (var document in documents.Where(document => document.Path is not null))
            texts[document.Path!] = document.Content.Text;
        return new OpenBuffers(texts, OrdinaryFiles.Instance);
    }

    public Revision? Find(string uri) => WithKey(FileUris.PathOf(uri) ?? uri);

    public Revision? WithKey(string key) => revisions.FirstOrDefault(revision => OpenBuffers.Paths.Equals(revision.Document.Key, key));

    /// <summary>
    /// The outermost open scripts that a file is part of. A loaded file may use the names of the script that loads it, so it is
    /// judged on its own only if no open script does.
    /// </summary>
    public List<Revision> Around(string key) =>
        [.. revisions.Where(revision => (revision == WithKey(key) || revision.Loads(key)) && !IsPartOfAnother(revision))];

    /// <summary>Answers a question about a place from the outermost script around it; null if the document is not open.</summary>
    /// <param name="at">The place.</param>
    /// <param name="ready">How far the work on that script must have come.</param>
    /// <param name="answer">Is given the script, the offset and the path of the document.</param>
    /// <param name="request">The request's own token.</param>
    public async Task<object?> AskAsync(
        PositionParams at,
        Func<Revision, Task<EditedScript>> ready,
        Func<EditedScript, int, string?, object?> answer,
        CancellationToken request)
    {
        if (Find(at.TextDocument.Uri) is not { Document: var document } own)
            return null;
        var offset = document.OffsetOf(at.Position);
        var outer = Around(document.Key).FirstOrDefault() ?? own;

        // Until it has been read again, a script is only thought to load what it did.
        if (outer != own && !await outer.AnswerAsync(outer.Read, script => script.Holds(document.Path), request))
            outer = own;
        return await outer.AnswerAsync(ready(outer), script => answer(script, offset, document.Path), request);
    }

    /// <summary>As the client spells it, if it has the file open.</summary>
    public string UriOf(string key) => WithKey(key)?.Document.Uri ?? FileUris.UriOf(key, OperatingSystem.IsWindows());

    /// <param name="range">A range in some file.</param>
    /// <param name="untitled">The URI of the script that gave it, which counts if that is no file.</param>
    public Location LocationOf(TextRange range, string untitled) => new(range.File is { } path ? UriOf(path) : untitled, Range.Of(range));

    /// <summary>Edits as the protocol's WorkspaceEdit.</summary>
    public object Describe(IEnumerable<TextEdit> edits, string untitled) => new
    {
        changes = edits.GroupBy(edit => LocationOf(edit.Range, untitled).Uri)
            .ToDictionary(file => file.Key, file => file.Select(edit => new { range = Range.Of(edit.Range), newText = edit.NewText })),
    };

    // Files that load each other both stand on their own.
    private bool IsPartOfAnother(Revision revision) =>
        revisions.Any(other => other.Loads(revision.Document.Path) && !revision.Loads(other.Document.Path));
}
