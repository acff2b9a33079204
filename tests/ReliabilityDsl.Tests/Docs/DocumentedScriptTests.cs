using System.Text.RegularExpressions;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Docs;

/// <summary>Runs every script in the README and the manual, beside the data files of the examples.</summary>
public partial class DocumentedScriptTests
{
    // A block that starts with #r is real F# that uses the library.
    private static IEnumerable<TestCaseData> Blocks =>
        from page in Page.All
        let text = page.Text
        from block in FencedScript().Matches(text)
        where !block.Groups[1].Value.StartsWith("#r ", StringComparison.Ordinal)
        select new TestCaseData(block.Groups[1].Value)
            .SetArgDisplayNames($"{page}:{text.AsSpan(0, block.Index).Count('\n') + 1}");

    // A script that starts a program is only checked here: the tests of external models run them where the program is installed.
    [TestCaseSource(nameof(Blocks))]
    public void RunsWithoutErrorOrDoubt(string script)
    {
        using var scratch = new Scratch();
        foreach (var file in Directory.GetFiles(Path.Combine(Scripts.Root, "examples"), "*", SearchOption.AllDirectories))
        {
            if (script.Contains($"\"{Path.GetFileName(file)}\"", StringComparison.Ordinal))
                File.Copy(file, scratch[Path.GetFileName(file)], overwrite: true);
        }

        var run =
            Tool.Run(script.Contains("external(", StringComparison.Ordinal) ? "check" : "run", scratch.Write("documented.rel", script));
        Assert.That(run.ExitCode, Is.Zero, run.Error + run.Out);
    }

    [Test]
    public void TheTutorialQuotesWhatIsPrinted()
    {
        var quotes = FencedScript().Matches(File.ReadAllText(Path.Combine(Scripts.Root, "docs", "tutorial.md")))
            .Where(block => block.Groups[2].Success).ToList();
        Assert.That(quotes, Is.Not.Empty);
        foreach (var block in quotes)
            Assert.That(block.Groups[2].Value.Split('\n').Distinct(), Is.SubsetOf(Tool.Pipe(block.Groups[1].Value, "-").Out.Split('\n')));
    }

    // A script, and the output quoted after it if that is the next block.
    [GeneratedRegex(@"^```fsharp\n((?>.*?(?=^```)))```(?:(?>.*?^```)text\n(.*?)^```)?", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FencedScript();
}
