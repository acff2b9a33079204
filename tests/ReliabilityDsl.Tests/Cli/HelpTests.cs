using ReliabilityDsl.Cli;
using ReliabilityDsl.Cli.Help;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Tests.Cli;

public class HelpTests
{
    [Test]
    public void EveryBuiltInAndEveryCodeIsExplained()
    {
        var index = new HelpIndex(new RunOptions());
        var names = ScriptRunner.Builtins.Select(builtin => builtin.Name).Concat(HelpIndex.Codes.Select(code => code.Id));
        Assert.That(names.Where(name => index.Find(name).Count == 0), Is.Empty);
        Assert.That(HelpIndex.Codes.Select(code => code.Id), Is.Unique);
    }

    [TestCase("weibull", "Weibull(mean, cov")]
    [TestCase("mcs", "samples")]
    [TestCase("corr", "Nataf")]
    [TestCase("decimal-comma", "decimal point")]
    [TestCase("run", "--report")]
    public void ExplainsAName(string name, string words) => Assert.That(Tool.Run("help", name).Out, Does.Contain(words));

    [Test]
    public void SuggestsTheNearestTopic() => Assert.That(Tool.Run("help", "Gumble").Error, Does.Contain("Did you mean `Gumbel`?"));

    [Test]
    public void PrintsItsVersion() => Assert.That(Tool.Run("--version").Out, Does.Match(@"^\d+\.\d+\.\d+\n$"));

    [Test]
    public void TheManualNamesEveryCommandAndOption()
    {
        var manual = File.ReadAllText(Path.Combine(Scripts.Root, "docs", "command-line.md"));
        var commands = App.Commands().Select(command => command.Name).ToList();
        var options = Tool.Run("run", "--help").Out.Split('\n').Select(line => line.Trim().Split(' ')[0])
            .Where(word => word.StartsWith("--", StringComparison.Ordinal));
        Assert.That(commands.Select(name => "`reldsl " + name).Concat(options.Select(name => "`" + name))
            .Where(name => !manual.Contains(name, StringComparison.Ordinal)), Is.Empty);
    }

    [Test]
    public void ListsEveryShippedExampleWithItsTitle()
    {
        var shipped = Directory.GetFiles(Path.Combine(Scripts.Root, "examples"), "*.rel", SearchOption.AllDirectories)
            .Select(Path.GetFileNameWithoutExtension);
        var listing = Tool.Run("examples").Out;
        Assert.That(shipped, Is.Unique);
        Assert.That(shipped.Where(name => !System.Text.RegularExpressions.Regex.IsMatch(listing, $@"\n  {name} +\w")), Is.Empty);
    }

    [Test]
    public void PrintsAnExampleAsItIs() => Assert.That(
        Tool.Run("examples", "materials").Out,
        Is.EqualTo(File.ReadAllText(Path.Combine(Scripts.Root, "examples", "extending", "materials.rel"))));

    [Test]
    public void SavesAnExampleWithWhatItReadsButOverwritesNothing()
    {
        using var scratch = new Scratch();
        Assert.That(Tool.Run("examples", "with-library", "--save", scratch.Folder).ExitCode, Is.Zero);
        Assert.That(Tool.Run("check", scratch["with-library.rel"]).ExitCode, Is.Zero);
        scratch.Write("materials.rel", "// mine");
        Assert.That(Tool.Run("examples", "with-library", "--save", scratch.Folder).ExitCode, Is.EqualTo(2));
        Assert.That(File.ReadAllText(scratch["materials.rel"]), Is.EqualTo("// mine"));
    }
}
