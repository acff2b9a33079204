using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Tests.Running;

internal sealed class LoadTests
{
    private DirectoryInfo folder = null!;

    [SetUp]
    public void CreateFolder() => folder = Directory.CreateTempSubdirectory("reldsl");

    [TearDown]
    public void DeleteFolder() => folder.Delete(recursive: true);

    [Test]
    public void PathsAreRelativeToEachScriptAndASharedFileLoadsOnce()
    {
        Write("lib/base.rel", "let k = 2");
        Write("lib/steel.rel", "#load \"base.rel\"\nlet times x = k * x");
        var run = Script.RunFile(Write("main.rel", "#load \"lib\\steel.rel\"\n#load \"lib/base.rel\"\nlet v = times 4"));
        Assert.Multiple(() =>
        {
            Assert.That(run.Diagnostics, Is.Empty);
            Assert.That(run.Values["v"], Is.EqualTo(8));
            Assert.That(run.Record.Files, Has.Count.EqualTo(3));
        });
    }

    [Test]
    public void CycleIsSpeltOut()
    {
        Write("b.rel", "\n#load \"a.rel\"");
        var error = Script.RunFile(Write("a.rel", "#load \"b.rel\"")).Diagnostics.Single();
        Assert.Multiple(() =>
        {
            Assert.That((error.Code, Path.GetFileName(error.File), error.Line), Is.EqualTo(("load-cycle", "b.rel", 2)));
            Assert.That(error.Message, Does.Contain("a.rel → b.rel → a.rel"));
        });
    }

    [Test]
    public void MissingScriptGetsTheNearestName()
    {
        Write("cable.rel", "");
        Assert.That(Script.RunFile(Path.Combine(folder.FullName, "cable")).Diagnostics.Single().Hint, Does.Contain("cable.rel"));
    }

    [Test]
    public void OversizedScriptIsRefused() =>
        Assert.That(
            Script.RunFile(Write("big.rel", new string(' ', Limits.ScriptBytes + 1))).Diagnostics.Single().Message, Does.Contain("limit"));

    private string Write(string name, string text)
    {
        var path = Path.Combine(folder.FullName, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }
}
