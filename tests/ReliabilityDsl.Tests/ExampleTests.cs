namespace ReliabilityDsl.Tests;

/// <summary>
/// Every example ends in checks against independent values. Those that need a plug-in or a program have tests of their own.
/// </summary>
internal sealed class ExampleTests
{
    private static readonly string Folder = Path.Combine(Scripts.Root, "examples");

    public static IEnumerable<string> Examples =>
        Directory.GetFiles(Folder, "*.rel").Concat(Directory.GetFiles(Path.Combine(Folder, "lectures"), "*.rel"))
            .Select(path => Path.GetRelativePath(Folder, path))
            .Order(StringComparer.Ordinal);

    [TestCaseSource(nameof(Examples))]
    public void PassesItsChecks(string example)
    {
        var run = Script.RunFile(Path.Combine(Folder, example));
        Assert.Multiple(() =>
        {
            Assert.That(run.Diagnostics, Is.Empty);
            Assert.That(run.Checks, Is.Not.Empty.And.All.Property("Passed").True);
            Assert.That(run.ExitCode, Is.Zero);
        });
    }

    [Test]
    public void FormIsToldThatSimulationContradictsIt()
    {
        var run = Script.RunFile(Path.Combine(Folder, "lectures", "cable-four.rel"));
        Assert.Multiple(() =>
        {
            Assert.That(run["first"].Warnings.Select(warning => warning.Message), Has.One.Contains("unsafe side"));
            Assert.That(run["second"].Warnings, Is.Empty);
        });
    }

    [TestCase("de-DE")]
    [TestCase("tr-TR")]
    [TestCase("ar-SA")]
    public void OutputIsTheSameInAnyLocale(string culture)
    {
        var (path, before) = (Path.Combine(Folder, "lectures", "cable-three.rel"), System.Globalization.CultureInfo.CurrentCulture);
        var expected = Script.RunFile(path).ToJson();
        try
        {
            System.Globalization.CultureInfo.CurrentCulture = new(culture);
            Assert.That(Script.RunFile(path).ToJson(), Is.EqualTo(expected));
        }
        finally
        {
            System.Globalization.CultureInfo.CurrentCulture = before;
        }
    }
}
