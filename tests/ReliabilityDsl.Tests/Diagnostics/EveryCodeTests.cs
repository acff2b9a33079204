using System.Text.Json;
using ReliabilityDsl.Cli.Help;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Diagnostics;

/// <summary>Every code of the library and of the tool has a script that raises it, and a row in the manual.</summary>
internal sealed class EveryCodeTests
{
    [Test]
    public void EveryCodeHasAScript() => Assert.That(
        HelpIndex.Codes.Select(code => code.Id).Except(DiagnosticCase.Codes),
        Is.Empty,
        "Add tests/ReliabilityDsl.Tests/Diagnostics/Cases/CODE.rel. DiagnosticCase.cs says how to give it arguments or files.");

    [TestCaseSource(typeof(DiagnosticCase), nameof(DiagnosticCase.Codes))]
    public void TheScriptRaisesItsCode(string code)
    {
        var document = new DiagnosticCase(code).Run();
        Assert.That(CodesIn(document).ToList(), Does.Contain(code), document.ToString);
    }

    [Test]
    public void TheIndexIsCurrent() => Assert.That(
        File.ReadAllText(Path.Combine(Scripts.Root, "docs", "diagnostics.md")).ReplaceLineEndings("\n"),
        Is.EqualTo(Tool.Run("help", "codes", "--markdown").Out),
        "Run: reldsl help codes --markdown > docs/diagnostics.md");

    [Test]
    public void OnlyTheIndexIsGivenAsMarkdown() => Assert.That(Tool.Run("help", "form", "--markdown").ExitCode, Is.EqualTo(2));

    // At any depth, since a sweep's points and the evidence of solve have warnings of their own.
    private static IEnumerable<string?> CodesIn(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Array => element.EnumerateArray().SelectMany(CodesIn),
        JsonValueKind.Object when element.TryGetProperty("code", out var code) => [code.GetString()],
        JsonValueKind.Object => element.EnumerateObject().SelectMany(property => CodesIn(property.Value)),
        _ => [],
    };
}
