using System.Text.Json;
using System.Text.Json.Nodes;
using StreamJsonRpc;

namespace ReliabilityDsl.LanguageServer;

/// <summary>The editor at the other end: what it can do, and the messages that go to it unasked.</summary>
internal sealed class Client(JsonRpc rpc)
{
    private readonly Lock order = new();
    private Task sent = Task.CompletedTask;

    public JsonNode? Capabilities { get; set; }

    /// <summary>The full paths of the folders that it has open.</summary>
    public IReadOnlyList<string> Folders { get; set; } = [];

    public bool ShowsMarkdown =>
        Capability("textDocument.hover.contentFormat") is JsonArray formats && formats.Any(format => format?.ToString() == "markdown");

    /// <summary>Whether a capability such as <c>workspace.codeLens.refreshSupport</c> is true.</summary>
    public bool Supports(string capability) => Capability(capability)?.GetValueKind() == JsonValueKind.True;

    /// <summary>Returns at once. The messages go out in the order of the calls, and are dropped if the client has gone.</summary>
    public void Notify(string method, object parameters)
    {
        lock (order)
            sent = sent.ContinueWith(_ => rpc.NotifyWithParameterObjectAsync(method, parameters), TaskScheduler.Default).Unwrap();
    }

    /// <summary>A request whose answer does not matter.</summary>
    public void Ask(string method, object? parameters = null) => _ = Task.Run(() => rpc.InvokeWithParameterObjectAsync(method, parameters));

    public void RefreshLenses()
    {
        if (Supports("workspace.codeLens.refreshSupport"))
            Ask("workspace/codeLens/refresh");
    }

    private JsonNode? Capability(string path) => path.Split('.').Aggregate(Capabilities, (node, name) => (node as JsonObject)?[name]);
}
