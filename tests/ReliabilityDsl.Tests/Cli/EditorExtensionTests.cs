using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ReliabilityDsl.Analyses;
using ReliabilityDsl.Reporting;

namespace ReliabilityDsl.Tests.Cli;

public class EditorExtensionTests
{
    private static readonly JsonNode Manifest = Read("package.json");

    [Test]
    public void TheProblemMatcherReadsTheToolsOwnErrors()
    {
        using var scratch = new Scratch();
        var script = scratch.Write("a b.rel", "let a = 1\nlet b = 2,5");
        var pattern = Manifest["contributes"]!["problemMatchers"]![0]!["pattern"]!;
        var match = Regex.Match(Tool.Run("check", script).Error.Split('\n')[0], (string)pattern["regexp"]!);
        Assert.That(
            "file line column severity code".Split(' ').Select(part => match.Groups[(int)pattern[part]!].Value),
            Is.EqualTo(new[] { script, "2", "9", "error", "decimal-comma" }));
    }

    [Test]
    public void HasTheProductsVersion() => Assert.That((string)Manifest["version"]!, Is.EqualTo(Product.Version));

    [Test]
    public void TheGrammarKnowsEveryAnalysis() =>
        Assert.That(Analysis.All.Select(analysis => FirstToken(analysis.Name + " g")),
            Has.All.Matches<(string, string Scope)>(token => token.Scope == "support.function.reldsl"));

    [TestCase("2.5<kN/m^2> * x", "2.5<kN/m^2>")]
    [TestCase("3<x && y>2", "3")]
    [TestCase("1..10", "1")]
    [TestCase("formal", "formal")]
    [TestCase("// a \"b\"", "// a \"b\"")]
    public void TheGrammarCutsTokensAsTheScannerDoes(string text, string token) => Assert.That(FirstToken(text).Text, Is.EqualTo(token));

    // TextMate takes the first rule that matches at the earliest place.
    private static (string Text, string? Scope) FirstToken(string text) => (
        from rule in Read((string)Manifest["contributes"]!["grammars"]![0]!["path"]!)["patterns"]!.AsArray()
        where rule["match"] is not null
        let match = Regex.Match(text, (string)rule["match"]!)
        where match is { Success: true, Index: 0 }
        select (match.Value, (string?)rule["name"])).First();

    private static JsonNode Read(string file) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(Scripts.Root, "src", "ReliabilityDsl.VSCode", file)))!;
}
