using ReliabilityDsl.Editing;
using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.LanguageServer.Protocol;
using StreamJsonRpc;
using Range = ReliabilityDsl.LanguageServer.Protocol.Range;

namespace ReliabilityDsl.LanguageServer;

/// <summary>Definitions, references, rename and the outline.</summary>
internal sealed class NavigationMethods(Client client, Workspace workspace)
{
    // The numbers of the protocol's DocumentHighlightKind.
    private const int ReadAccess = 2;
    private const int WriteAccess = 3;

    [JsonRpcMethod("textDocument/definition", UseSingleObjectParameterDeserialization = true)]
    public Task<object?> DefinitionAsync(PositionParams at, CancellationToken request) => AskAsync(at, (scripts, script, offset, file) =>
        script.Definitions(offset, file).ConvertAll(range => scripts.LocationOf(range, at.TextDocument.Uri)), request);

    [JsonRpcMethod("textDocument/documentHighlight", UseSingleObjectParameterDeserialization = true)]
    public Task<object?> HighlightsAsync(PositionParams at, CancellationToken request) => AskAsync(at, (_, script, offset, file) =>
        script.Uses(offset, file).Where(use => OpenBuffers.Paths.Equals(use.Range.File, file))
            .Select(use => new { range = Range.Of(use.Range), kind = use.IsDefinition ? WriteAccess : ReadAccess }), request);

    [JsonRpcMethod("textDocument/references", UseSingleObjectParameterDeserialization = true)]
    public Task<object?> ReferencesAsync(ReferenceParams asked, CancellationToken request) =>
        AskAsync(new(asked.TextDocument, asked.Position), (scripts, script, offset, file) =>
            new SharedName(scripts, client.Folders, script, offset, file).Uses()
                .Where(use => !use.IsDefinition || asked.Context?.IncludeDeclaration != false)
                .Select(use => scripts.LocationOf(use.Range, asked.TextDocument.Uri))
                .ToList(), request);

    [JsonRpcMethod("textDocument/prepareRename", UseSingleObjectParameterDeserialization = true)]
    public Task<object?> PrepareRenameAsync(PositionParams at, CancellationToken request) =>
        AskAsync(at, (_, script, offset, file) => script.Renamable(offset, file) is { } name ? Range.Of(name) : null, request);

    [JsonRpcMethod("textDocument/rename", UseSingleObjectParameterDeserialization = true)]
    public Task<object?> RenameAsync(RenameParams asked, CancellationToken request) =>
        AskAsync(new(asked.TextDocument, asked.Position), (scripts, script, offset, file) =>
        {
            var renaming = new SharedName(scripts, client.Folders, script, offset, file).Rename(asked.NewName);
            return renaming.Refusal is { } reason
                ? throw Failures.Refused(reason)
                : scripts.Describe(renaming.Edits, asked.TextDocument.Uri);
        }, request);

    [JsonRpcMethod("textDocument/documentSymbol", UseSingleObjectParameterDeserialization = true)]
    public Task<object?> OutlineAsync(DocumentParams asked, CancellationToken request) =>
        AskAsync(new(asked.TextDocument, new(0, 0)), (_, script, _, file) =>
            client.Supports("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport")
                ? script.Outline(file).ConvertAll(Nested)
                : script.Outline(file).ConvertAll(entry => Flat(entry, asked.TextDocument.Uri)), request);

    private static object Nested(OutlineEntry entry) => new
    {
        name = entry.Name,
        kind = SymbolKind(entry.Kind),
        range = Range.Of(entry.Range),
        selectionRange = Range.Of(entry.NameRange),
        children = entry.Children.Select(Nested),
    };

    private static object Flat(OutlineEntry entry, string uri) =>
        new { name = entry.Name, kind = SymbolKind(entry.Kind), location = new Location(uri, Range.Of(entry.Range)) };

    // The numbers of the protocol's SymbolKind.
    private static int SymbolKind(NameKind kind) => kind switch
    {
        NameKind.Result or NameKind.Analysis => 6,
        NameKind.Field => 8,
        NameKind.Function => 12,
        NameKind.Variable => 13,
        _ => 14,
    };

    // These answers come from the text, so none waits for the script to be checked.
    private Task<object?> AskAsync(
        PositionParams at, Func<OpenScripts, EditedScript, int, string?, object?> answer, CancellationToken request)
    {
        var scripts = workspace.Now;
        return scripts.AskAsync(at, revision => revision.Read, (script, offset, file) => answer(scripts, script, offset, file), request);
    }
}
