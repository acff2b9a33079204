using System.Globalization;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ReliabilityDsl.Cli;
using ReliabilityDsl.Cli.Output;

namespace ReliabilityDsl.Tests.LanguageServer;

/// <summary>A client of <c>reldsl lsp</c> in this process. It frames the messages itself, so that it can send wrong ones.</summary>
internal sealed class Editor : IDisposable
{
    // Only so that a test which fails does end.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly Stream toServer;
    private readonly StreamReader fromServer;
    private readonly Task<int> server;
    private readonly List<JsonNode> unread = [];
    private readonly Dictionary<string, int> versions = [];
    private int lastId;

    public Editor(bool initialize = true)
    {
        var input = new Pipe();
        var output = new Pipe();
        toServer = input.Writer.AsStream();
        fromServer = new StreamReader(output.Reader.AsStream(), Encoding.Latin1);
        var host = new Host(input.Reader.AsStream(), new Terminal(TextWriter.Null), new Terminal(TextWriter.Null))
        {
            OutBytes = output.Writer.AsStream(),
        };
        server = Task.Factory.StartNew(() => App.Run(["lsp", "--stdio"], host), TaskCreationOptions.LongRunning);
        if (initialize)
            Ask("initialize", new { capabilities = new { } });
    }

    public int ExitCode => Await(server);

    public void Write(string body) =>
        toServer.Write(Encoding.UTF8.GetBytes($"Content-Length: {Encoding.UTF8.GetByteCount(body)}\r\n\r\n{body}"));

    public void Tell(string method, object? parameters = null) =>
        Write(JsonSerializer.Serialize(new { jsonrpc = "2.0", method, @params = parameters ?? new { } }));

    public int Start(string method, object? parameters = null)
    {
        Write(JsonSerializer.Serialize(new { jsonrpc = "2.0", id = ++lastId, method, @params = parameters ?? new { } }));
        return lastId;
    }

    public JsonNode Ask(string method, object? parameters = null) => AnswerTo(Start(method, parameters));

    public JsonNode AnswerTo(int? id) => Next(message => message["method"] is null && (int?)message["id"] == id);

    /// <summary>Opens a document, or changes its text.</summary>
    public void Type(string uri, string text)
    {
        var version = versions[uri] = versions.GetValueOrDefault(uri) + 1;
        if (version == 1)
            Tell("textDocument/didOpen", new { textDocument = new { uri, version, text } });
        else
            Tell("textDocument/didChange", new { textDocument = new { uri, version }, contentChanges = new[] { new { text } } });
    }

    /// <summary>The next problems that come for a document, each as "line:character code".</summary>
    public List<string> Problems(string uri) =>
    [
        .. from problem in Next(message => (string?)message["params"]?["uri"] == uri)["params"]!["diagnostics"]!.AsArray()
           let start = problem["range"]!["start"]!
           select $"{start["line"]}:{start["character"]} {problem["code"]}",
    ];

    public void CloseInput() => toServer.Dispose();

    public void Dispose()
    {
        CloseInput();
        Await(server);
        fromServer.Dispose();
    }

    private static T Await<T>(Task<T> task) => task.WaitAsync(Patience).GetAwaiter().GetResult();

    private JsonNode Next(Predicate<JsonNode> isWanted)
    {
        while (!unread.Exists(isWanted))
        {
            var length = int.Parse(Await(fromServer.ReadLineAsync())!["Content-Length: ".Length..], CultureInfo.InvariantCulture);
            Assert.That(Await(fromServer.ReadLineAsync()), Is.Empty);
            var body = new char[length];
            Await(fromServer.ReadBlockAsync(body, 0, length));
            unread.Add(JsonNode.Parse(Encoding.Latin1.GetBytes(body))!);
        }

        var wanted = unread.Find(isWanted)!;
        unread.Remove(wanted);
        return wanted;
    }
}
