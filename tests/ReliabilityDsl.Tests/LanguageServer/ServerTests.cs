using System.Text.Json.Nodes;
using ReliabilityDsl.Cli;
using ReliabilityDsl.LanguageServer.Protocol;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.LanguageServer;

public class ServerTests
{
    private const string Untitled = "untitled:Untitled-1";

    [Test]
    public void KeepsToTheLifeCycle()
    {
        using var editor = new Editor(initialize: false);
        Assert.That(Code(editor.Ask("shutdown")), Is.EqualTo(-32002));
        Assert.That((bool)editor.Ask("initialize", new { capabilities = new { } })["result"]!["capabilities"]!["hoverProvider"]!);
        Assert.That(Code(editor.Ask("initialize")), Is.EqualTo(-32600));
        Assert.That(Code(editor.Ask("shutdown")), Is.Null);
        Assert.That(Code(editor.Ask("textDocument/hover")), Is.EqualTo(-32600));
        editor.Tell("exit");
        Assert.That(editor.ExitCode, Is.Zero);
    }

    [Test]
    public void AnswersWhatItOwesAndFailsWhenItsInputEnds()
    {
        using var editor = new Editor();
        editor.Type(Untitled, "let a = 3<m>");
        var hover = editor.Start("textDocument/hover", At(Untitled, 0, 4));
        editor.CloseInput();
        Assert.That((string?)editor.AnswerTo(hover)["result"]!["contents"]!["value"], Does.StartWith("a = 3 m"));
        Assert.That(editor.ExitCode, Is.EqualTo(1));
    }

    [Test]
    public void OutlivesWrongMessages()
    {
        using var editor = new Editor();
        editor.Write("{oops");
        Assert.That(Code(editor.AnswerTo(null)), Is.EqualTo(-32700));
        editor.Write("[]");
        Assert.That(Code(editor.AnswerTo(null)), Is.EqualTo(-32600));
        editor.Write("""{"jsonrpc": "2.0", "id": 999, "result": null}""");
        editor.Tell("$/unknown");
        editor.Tell("textDocument/didOpen");
        Assert.That(Code(editor.Ask("unknown")), Is.EqualTo(-32601));
        Assert.That(Code(editor.Ask("textDocument/hover")), Is.EqualTo(-32602));
        const string HalfAnEmoji = """{"uri": "a:b", "text": "(* \ud83c *) print \"\", x"}""";
        editor.Write("""{"method": "textDocument/didOpen", "params": {"textDocument": """ + HalfAnEmoji + "}}");
        Assert.That(editor.Problems("a:b"), Is.EqualTo(new[] { "0:18 unknown-name" }));
    }

    [Test]
    public void AnEditOfALoadedFileRefreshesTheScriptThatLoadsIt()
    {
        using var scratch = new Scratch();
        using var editor = new Editor();
        var main = UriOf(scratch["main.rel"]);
        var loaded = UriOf(scratch.Write("é b.rel", "let b = (* 🏗 *) oops"));
        editor.Type(main, "let a = 1\r\n#load \"é b.rel\"\r\nprint b");
        Assert.That(editor.Problems(main), Is.Empty);
        Assert.That(editor.Problems(loaded), Is.EqualTo(new[] { "0:17 unknown-name" }));

        editor.Type(loaded, "let c = a");
        Assert.That(editor.Problems(main), Is.EqualTo(new[] { "2:6 unknown-name" }));
        Assert.That(editor.Problems(loaded), Is.Empty, "It sees the names of the script that loads it.");
    }

    [Test]
    public void RenamesInClosedScriptsThatLoadTheFile()
    {
        using var scratch = new Scratch();
        using var editor = new Editor();
        var user = UriOf(scratch.Write("user.rel", "#load \"steel.rel\"\nlet taken = fy"));
        var steel = UriOf(scratch["steel.rel"]);
        editor.Type(steel, "let fy = 355");
        Assert.That(Rename("f")["result"]!["changes"]!.AsObject().Select(file => file.Key), Is.EquivalentTo(new[] { steel, user }));
        Assert.That((string?)Rename("taken")["error"]!["message"], Does.StartWith("In user.rel: `taken` is already defined"));

        JsonNode Rename(string newName) =>
            editor.Ask(
                "textDocument/rename", new { textDocument = new { uri = steel }, position = new { line = 0, character = 4 }, newName });
    }

    [Test]
    public void EndlessWorkHoldsUpNothingAndEndsWhenItIsNotWanted()
    {
        using var editor = new Editor();
        var solve = new { command = "reldsl.solve", arguments = new[] { Untitled } };
        editor.Type(Untitled, "let X ~ Normal(3, 1)\nmcs(X, samples = 1e15)");
        var cancelled = editor.Start("workspace/executeCommand", solve);
        Assert.That(Lens(), Is.EqualTo("Solving… (stop)"));
        editor.Tell("$/cancelRequest", new { id = cancelled });
        Assert.That(Code(editor.AnswerTo(cancelled)), Is.EqualTo(-32800));

        var overtaken = editor.Start("workspace/executeCommand", solve);
        editor.Type(Untitled, "let X ~ Normal(3, 1)\nform X");
        Assert.That(Code(editor.AnswerTo(overtaken)), Is.EqualTo(-32801));
        editor.Ask("workspace/executeCommand", solve);
        Assert.That(Lens(), Is.EqualTo("β = 3.0000, pf = 0.001350"));
        editor.Type(Untitled, "let X ~ Normal(4, 1)\nform X");
        Assert.That(Lens(), Is.EqualTo("Solve"));

        string? Lens() => (string?)editor.Ask("textDocument/codeLens", At(Untitled, 0, 0))["result"]![0]!["command"]!["title"];
    }

    [TestCase("file:///c%3A/a%20b/%C3%A9%23.rel", true, @"c:\a b\é#.rel", "file:///c:/a%20b/%C3%A9%23.rel")]
    [TestCase("file://server/share/a.rel", true, @"\\server\share\a.rel", "file://server/share/a.rel")]
    [TestCase("file:/tmp/é+100%25.rel", false, "/tmp/é+100%.rel", "file:///tmp/%C3%A9%2B100%25.rel")]
    public void ReadsAndWritesFileUris(string uri, bool isWindows, string path, string written) =>
        Assert.That((FileUris.PathOf(uri, isWindows), FileUris.UriOf(path, isWindows)), Is.EqualTo((path, written)));

    [Test]
    public void TheOtherCommandsDoNotNeedStreamJsonRpc() =>
        Assert.That(typeof(App).Assembly.GetReferencedAssemblies().Select(name => name.Name), Does.Not.Contain("StreamJsonRpc"));

    private static int? Code(JsonNode answer) => (int?)answer["error"]?["code"];

    private static string UriOf(string path) => new Uri(path).AbsoluteUri;

    private static object At(string uri, int line, int character) => new { textDocument = new { uri }, position = new { line, character } };
}
