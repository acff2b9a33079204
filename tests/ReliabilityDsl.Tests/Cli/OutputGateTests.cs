using System.Diagnostics;
using System.Runtime.Versioning;

namespace ReliabilityDsl.Tests.Cli;

[Platform("Linux")]
[SupportedOSPlatform("linux")]
internal sealed class OutputGateTests
{
    private const string Data = "x\n1\n2\n";
    private const string Model = "let xs = csv(\"d-2.csv\")\nlet R ~ Normal(3, 1)\n";

    // It would never end, so a test that uses it shows that the refusal comes before the run.
    private const string Endless = "mcs(R, samples = 1e15)\nsimulate R\nsimulate(2 * R)\n";

    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder()
    {
        scratch = new Scratch();
        scratch.Write("d-2.csv", Data);
        scratch.Write("a.rel", Model + "let first = form R\n");
    }

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [TestCase("--shard 1/2 --shard-file @d-2.csv", "the script reads")]
    [TestCase("--csv @link", "the script reads")]
    [TestCase("--report @deep/up", "the script reads")]
    [TestCase("--csv @a/b/../../d-2.csv", "the script reads")]
    [TestCase("--samples @d.csv", "the script reads")]
    [TestCase("--samples @out.csv --csv @out-2.csv", "both name")]
    [TestCase("--samples @a/b/out --csv @deep/out", "both name")]
    [TestCase("--plots @out --csv @out", "both name")]
    [TestCase("--plots @deep --report @a/b/density-R.svg", "both name")]
    [TestCase("--plots @d-2.csv/figures", "not a folder")]
    [TestCase("--csv @loop", "loop")]
    [TestCase("--csv @journal.jsonl", "journal")]
    [TestCase("--csv /proc/out.csv", "Cannot write")]
    public void AClashIsRefusedBeforeTheRun(string options, string reason)
    {
        Directory.CreateDirectory(scratch["a/b"]);
        Directory.CreateSymbolicLink(scratch["deep"], "a/b");
        File.CreateSymbolicLink(scratch["a/b/up"], "../../d-2.csv");
        File.CreateSymbolicLink(scratch["link"], "d-2.csv");
        File.CreateSymbolicLink(scratch["loop"], "loop");
        scratch.Write("journal.jsonl", "{}");
        using var giveUp = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        var arguments = options.Split(' ').Select(word => word[0] == '@' ? scratch[word[1..]] : word);

        var run = Tool.Pipe("", [scratch.Write("a.rel", Model + Endless), .. arguments], giveUp.Token);

        Assert.That((run.ExitCode, File.ReadAllText(scratch["d-2.csv"])), Is.EqualTo((2, Data)));
        Assert.That(run.Error, Does.Contain(reason));
    }

    [Test]
    public void MergeDoesNotReplaceAShard()
    {
        Tool.Run(scratch.Write("a.rel", Model + "mcs(R, samples = 1e4)"), "--shard", "1/1", "--shard-file", scratch["s.json"]);
        Assert.That(Tool.Run("merge", scratch["s.json"], "--csv", scratch["s.json"]).Error, Does.Contain("one of the shards"));
        Assert.That(Tool.Run("merge", scratch["s.json"]).ExitCode, Is.Zero);
    }

    [TestCase("600")]
    [TestCase("666")]
    public void AReplacedFileKeepsItsPermissionsAndItsLink(string octal)
    {
        var mode = (UnixFileMode)Convert.ToInt32(octal, 8);
        File.SetUnixFileMode(scratch.Write("out.csv", ""), mode);
        File.CreateSymbolicLink(scratch["link"], "out.csv");
        Tool.Run(scratch["a.rel"], "--csv", scratch["link"]);
        Assert.That(File.ReadAllText(scratch["out.csv"]), Does.Contain("first"));
        Assert.That(File.GetUnixFileMode(scratch["out.csv"]), Is.EqualTo(mode));
    }

    [Test]
    public void ANewFileUnderDevIsAnOrdinaryOne()
    {
        var path = "/dev/shm/" + Path.GetFileName(scratch.Folder);
        var run = Tool.Run(scratch["a.rel"], "--csv", path);
        var text = File.ReadAllText(path);
        File.Delete(path);
        Assert.That((run.ExitCode, text.Contains("first", StringComparison.Ordinal)), Is.EqualTo((0, true)));
    }

    [TestCase("echo old > log; reldsl --csv /dev/stdout >> log; cat log", "^old\n.?name,method(.|\n)*Written")]
    [TestCase("{ echo old; reldsl --csv /dev/stdout; } > log; cat log", "^old\n.?name,method(.|\n)*Written")]
    [TestCase("{ echo old >&3; reldsl --csv /dev/fd/3 >&2; echo new >&3; } 3> log; cat log", "^old\n.?name,method.*\nfirst.*\nnew\n$")]
    [TestCase("echo old > log; reldsl --csv log >> log; cat log", "^old\n$")]
    [TestCase("mkfifo p; timeout 60 cat p & reldsl --csv p >&2; wait; test -p p && echo pipe", "name,method(.|\n)*pipe\n$")]
    [TestCase("reldsl --csv out.csv 2>&1 >&-; echo $?; cat out.csv", "^0\n.?name,method")]
    [TestCase("reldsl 2>&1 > /dev/full; echo $?", "cannot-write(.|\n)*2\n$")]
    public void StreamsAreWrittenToAsTheShellLeftThem(string commands, string expected)
    {
        var start = new ProcessStartInfo("sh") { WorkingDirectory = scratch.Folder, RedirectStandardOutput = true };
        start.ArgumentList.Add("-c");
        start.ArgumentList.Add("exec 2> errors; reldsl() { dotnet \"$0\" a.rel \"$@\"; }; " + commands);
        start.ArgumentList.Add(typeof(ReliabilityDsl.Cli.Host).Assembly.Location);
        using var shell = Process.Start(start)!;
        Assert.That(shell.StandardOutput.ReadToEnd(), Does.Match(expected));
    }
}
