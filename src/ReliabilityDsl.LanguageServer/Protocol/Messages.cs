using System.Text.Json.Nodes;
using ReliabilityDsl.Editing;

namespace ReliabilityDsl.LanguageServer.Protocol;

// The parts of the protocol's messages that the server reads, under the specification's names.

internal sealed record Position(int Line, int Character);

internal sealed record Range(Position Start, Position End)
{
    public static Range Of(TextRange range) => new(new(range.Start.Line, range.Start.Character), new(range.End.Line, range.End.Character));
}

internal sealed record Location(string Uri, Range Range);

internal sealed record DocumentId(string Uri, int? Version = null);

internal sealed record DocumentItem(string Uri, string Text, int? Version = null);

internal sealed record InitializeParams(JsonNode? Capabilities = null, string? RootUri = null, DocumentId[]? WorkspaceFolders = null);

internal sealed record DidOpenParams(DocumentItem TextDocument);

internal sealed record ContentChange(string Text, Range? Range = null);

internal sealed record DidChangeParams(DocumentId TextDocument, ContentChange[] ContentChanges);

internal sealed record WatchedFilesParams(DocumentId[] Changes);

internal sealed record DocumentParams(DocumentId TextDocument);

internal sealed record PositionParams(DocumentId TextDocument, Position Position);

internal sealed record ReferenceContext(bool IncludeDeclaration = true);

internal sealed record ReferenceParams(DocumentId TextDocument, Position Position, ReferenceContext? Context = null);

internal sealed record RenameParams(DocumentId TextDocument, Position Position, string NewName);

internal sealed record CodeActionContext(string[]? Only = null);

internal sealed record CodeActionParams(DocumentId TextDocument, Range Range, CodeActionContext? Context = null);

internal sealed record ExecuteCommandParams(string Command, string[]? Arguments = null);
