using ReliabilityDsl.Files;

namespace ReliabilityDsl.Tests.External;

/// <summary>Which files reach a run and its hash, and what that means for lines that were journalled with fewer in it.</summary>
public class DeckFileTests : Workbench
{
    private const string Log = "echo run >> ../../started; ";

    private string Mesh => In("shared/mesh.inp");

    [SetUp]
    public void MakeFolders()
    {
        Directory.CreateDirectory(In("shared"));
        Directory.CreateDirectory(In("job/parts"));
        Write("shared/mesh.inp", "1");
    }

    [TestCase("../shared/mesh.inp")]
    [TestCase("{mesh}")]
    [TestCase("input={mesh}")]
    public void AChangedFileOutsideTheScriptsFolderIsANewModel(string argument)
    {
        var word = argument.Replace("{mesh}", Mesh, StringComparison.Ordinal);
        var script = Write("job/model.rel", $$"""let y = external(["sh"; "-c"; @"{{Log}}cat ""${0#input=}"" "; @"{{word}}"])""");
        Assert.That(new[] { Value(script), Value(script) }, Is.All.EqualTo(1));
        Write("shared/mesh.inp", "2");
        Assert.That((Value(script), Started.Length), Is.EqualTo((2.0, 2)));
    }

    [Test]
    [Platform("Linux")]
    public void DevicesAndPipesAreNotRead()
    {
        Call("mkfifo", "shared/pipe");
        var script = Write("job/model.rel", """let y = external(["sh"; "-c"; "echo 1"; "/dev/zero"; "/dev/stdin"; "../shared/pipe"])""");
        Assert.That(Value(script), Is.EqualTo(1));
    }

    [Test]
    public void AFileThatChangesDuringTheRunsIsPointedOut()
    {
        File.SetLastWriteTimeUtc(Mesh, DateTime.UtcNow.AddDays(-1));
        var script = Write("job/model.rel", """let y = external(["sh"; "-c"; @"echo 2 | tee ""$0"" "; "../shared/mesh.inp"])""");
        Assert.That(Run(script, InWorkFolder()).Diagnostics.Single().Message, Does.Contain("changed during the runs"));
    }

    [TestCase("./a.txt", "a.txt")]
    [TestCase("a.txt", "./a.txt")]
    [TestCase("parts//a.txt", "parts/a.txt")]
    public void AnOldOutputIsNotCopiedInHoweverItIsSpelt(string argument, string output)
    {
        Write("job/a.txt", "5");
        Write("job/parts/a.txt", "5");
        var script = Write("job/model.rel", $"""let y = external(["true"; "{argument}"], output = "{output}")""");
        Assert.That(Script.RunFile(script, InWorkFolder()).Diagnostics.Single().Message, Does.Contain("did not write"));
    }

    [TestCase("cat parts/a.inp", "\"parts/a.inp\"", 2)]
    [TestCase("cat a.inp", "\"parts/a.inp\"", 2)]
    [TestCase("cat parts/a.inp", "\"parts/a.inp\"; \"a.inp\"", 2)]
    [TestCase("cat a.inp", "\"parts/a.inp\"; \"a.inp\"", 3)]
    [TestCase("cat mesh.inp", "\"../shared/mesh.inp\"", 1)]
    public void AFileIsInItsSubfolderAndUnlessThatIsTakenUnderItsBareName(string command, string files, double expected)
    {
        Write("job/parts/a.inp", "2");
        Write("job/a.inp", "3");
        var script = Write("job/model.rel", $"""let y = external(["sh"; "-c"; "{command}"], files = [{files}])""");
        Assert.That(Value(script), Is.EqualTo(expected));
    }

    [Test]
    public void OldLinesAnswerWithAWarningUntilAFileThatTheyLeftOutChanges()
    {
        var script = Write("job/model.rel", """let y = external(["cat"; "../shared/mesh.inp"])""");
        File.SetLastWriteTimeUtc(Mesh, DateTime.UtcNow.AddDays(-1));
        WriteOldLine(["cat", Mesh]);
        var run = Run(script, InWorkFolder());
        Assert.That((run.Values["y"], Value(script)), Is.EqualTo((1250.0, 1250.0)));
        Assert.That(run.Diagnostics.Single().Message, Does.Contain($"whether {Mesh} was then as it is now"));

        // With an old date, as when it is unpacked from an archive.
        Write("shared/mesh.inp", "2");
        File.SetLastWriteTimeUtc(Mesh, DateTime.UtcNow.AddDays(-1));
        Assert.That(Value(script), Is.EqualTo(2));
    }

    [Test]
    public void OldLinesNeverAnswerForAFileThatIsNewerThanThey()
    {
        var script = Write("job/model.rel", """let y = external(["cat"; "../shared/mesh.inp"])""");
        WriteOldLine(["cat", Mesh]);
        File.SetLastWriteTimeUtc(JournalPath, DateTime.UtcNow.AddDays(-1));
        Assert.That(Value(script), Is.EqualTo(1));

        // The journal is the newer now. Without the run just made, it is as for a point that has not been run again yet.
        File.WriteAllLines(JournalPath, File.ReadAllLines(JournalPath).SkipLast(1));
        Assert.That(Value(script), Is.EqualTo(1));
    }

    [TestCase("""["absent"; "parts/a.inp"], files = ["parts/a.inp"]""", "a.inp", "missed parts/a.inp")]
    [TestCase("""["absent"; "./a.inp"], output = "a.inp" """, "./a.inp", "whether they wrote ./a.inp")]
    [TestCase("""["absent"; "a.inp"], failure = "ERROR" """, "a.inp", "matched `failure`")]
    [TestCase("""["absent"; "a.inp"]""", "a.inp", null)]
    public void OldLinesCostNoRunAndWhatTheyDoNotShowIsSaid(string call, string name, string? unknown)
    {
        Write("job/parts/a.inp", "2");
        Write("job/a.inp", "2");
        var output = call.Contains("output", StringComparison.Ordinal) ? "a.inp" : "";
        WriteOldLine(["absent", name], output, name, "copy", Digest.Of("2\n"u8));
        var run = Run(Write("job/model.rel", $"let y = external({call})"), InWorkFolder());
        Assert.That((run.Values["y"], Note(run).GetProperty("unscreened").GetInt32()), Is.EqualTo((1250.0, 1)));
        Assert.That(run.Diagnostics.SingleOrDefault()?.Message, unknown is null ? Is.Null : Does.Contain(unknown));
    }

    private RunOptions InWorkFolder() => Allowed with { WorkDirectory = WorkFolder };

    private double Value(string script) => Run(script, InWorkFolder()).Values["y"];

    // The first form of a line: its model is the digest of the command, and of each file's name, kind and digest.
    private void WriteOldLine(string[] command, string output = "", params string[] files)
    {
        var model = Digest.Of([Digest.Of(command), .. files]);
        var reader = Digest.Of([output, ""]);
        Directory.CreateDirectory(WorkFolder);
        File.WriteAllText(JournalPath, $$"""{"version":1,"model":"{{model}}","inputs":{},"outputs":{"{{reader}}":1250} }""");
    }
}
