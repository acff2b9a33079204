using ReliabilityDsl.LanguageServer.Protocol;
using ReliabilityDsl.Reporting;
using StreamJsonRpc;

namespace ReliabilityDsl.LanguageServer;

/// <summary>The start and the end of a session, and the changes to its documents.</summary>
internal sealed class SessionMethods(Client client, Workspace workspace)
{
    // Scripts are short, and a whole text cannot drift from the editor's as a chain of changes can.
    private const int WholeTexts = 1;

    private const string WatchedFiles = "**/*.{rel,csv,tsv,txt,dat,xlsx,inp}";

    private static readonly string[] CompletionTriggers = [".", "<"];
    private static readonly string[] SignatureTriggers = ["(", ","];

    [JsonRpcMethod("initialize", UseSingleObjectParameterDeserialization = true)]
    public object Initialize(InitializeParams start)
    {
        var folders = start.WorkspaceFolders?.Select(folder => folder.Uri) ?? [start.RootUri ?? ""];
        client.Folders = [.. folders.Select(FileUris.PathOf).OfType<string>()];
        client.Capabilities = start.Capabilities;
        var capabilities = new
        {
            positionEncoding = "utf-16",
            textDocumentSync = new { openClose = true, change = WholeTexts, save = new { includeText = false } },
            completionProvider = new { triggerCharacters = CompletionTriggers },
            signatureHelpProvider = new { triggerCharacters = SignatureTriggers },
            hoverProvider = true,
            definitionProvider = true,
            referencesProvider = true,
            documentHighlightProvider = true,
            documentSymbolProvider = true,
            renameProvider = client.Supports("textDocument.rename.prepareSupport") ? new { prepareProvider = true } : (object)true,
            codeActionProvider = true,
            codeLensProvider = new { resolveProvider = false },
            executeCommandProvider = new { commands = SolvingMethods.Commands },
        };
        return new { capabilities, serverInfo = new { name = "reldsl", version = Product.Version } };
    }

    [JsonRpcMethod("initialized", UseSingleObjectParameterDeserialization = true)]
    public void Initialized(object? _ = null)
    {
        if (!client.Supports("workspace.didChangeWatchedFiles.dynamicRegistration"))
            return;
        var registerOptions = new { watchers = new[] { new { globPattern = WatchedFiles } } };
        var registration = new { id = "files", method = "workspace/didChangeWatchedFiles", registerOptions };
        client.Ask("client/registerCapability", new { registrations = new[] { registration } });
    }

    [JsonRpcMethod("shutdown", UseSingleObjectParameterDeserialization = true)]
    public void Shutdown(object? _ = null)
    {
        foreach (var revision in workspace.Now.Revisions)
            revision.Solving?.Cancel();
    }

    [JsonRpcMethod("textDocument/didOpen", UseSingleObjectParameterDeserialization = true)]
    public void DidOpen(DidOpenParams opened) =>
        workspace.Put(new(opened.TextDocument.Uri, opened.TextDocument.Version, new(opened.TextDocument.Text)));

    [JsonRpcMethod("textDocument/didChange", UseSingleObjectParameterDeserialization = true)]
    public void DidChange(DidChangeParams changed)
    {
        if (workspace.Now.Find(changed.TextDocument.Uri)?.Document is not { } document)
            return;
        foreach (var change in changed.ContentChanges)
            document = document.After(change);
        workspace.Put(document with { Version = changed.TextDocument.Version });
    }

    // For a client that watches no files, saving is the way to have those of a script read again.
    [JsonRpcMethod("textDocument/didSave", UseSingleObjectParameterDeserialization = true)]
    public void DidSave(DocumentParams saved) => workspace.Reload(workspace.Now.Find(saved.TextDocument.Uri)?.Check?.Files ?? []);

    [JsonRpcMethod("textDocument/didClose", UseSingleObjectParameterDeserialization = true)]
    public void DidClose(DocumentParams closed)
    {
        if (workspace.Now.Find(closed.TextDocument.Uri)?.Document is { } document)
            workspace.Close(document);
    }

    [JsonRpcMethod("workspace/didChangeWatchedFiles", UseSingleObjectParameterDeserialization = true)]
    public void DidChangeFiles(WatchedFilesParams files) =>
        workspace.Reload(files.Changes.Select(change => FileUris.PathOf(change.Uri)).OfType<string>());
}
