using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using ReliabilityDsl.Data;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Files;
using ReliabilityDsl.Running;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Data;

public class DataFileTests
{
    private const int Rows = 3000;

    private static readonly CsvQuery Speed = new("a.csv") { Name = "speed" };

    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    public void ALargeFileGivesItsColumnAndTheHashOfAllItsBytes([Values(",", " ")] string separator, [Values(65001, 1200)] int codePage)
    {
        var content = Encoding.GetEncoding(codePage).GetBytes(Wide(separator));
        File.WriteAllBytes(scratch["a.csv"], content);
        var file = DiskFiles.Instance.Open(scratch["a.csv"], default, CsvColumn.MostBytes, []);
        Assert.That(Values(file), Is.EqualTo(Enumerable.Range(0, Rows).Select(row => row + 0.5)));
        Assert.That(file.Record.Sha256, Is.EqualTo(SHA256.HashData(content)));
        Assert.That(Digest.Of(file.Record), Is.EqualTo(Digest.Of(content)));
    }

    [Test]
    public void OneByteAtTheEndMakesAFileWindows1252()
    {
        byte[] content = [.. Encoding.UTF8.GetBytes("speed\n" + string.Concat(Enumerable.Repeat("1.5\n2.5\n", 9000))), 0xD8];
        Assert.That(CsvColumn.Read(() => new MemoryStream(content), Speed with { Missing = ["Ø"] }).EmptyCells, Is.EqualTo(1));
    }

    [Test]
    public void ALargeFileMayGrowButNotChange()
    {
        var path = scratch.Write("a.csv", Wide(","));
        var file = DiskFiles.Instance.Open(path, default, CsvColumn.MostBytes, []);
        File.AppendAllText(path, "more");
        Assert.That(Values(file), Has.Length.EqualTo(Rows));
        File.WriteAllText(path, Wide(",").Replace("7.5", "8.5", StringComparison.Ordinal));
        Assert.That(Assert.Throws<ScriptException>(() => Values(file))!.Message, Does.Contain("changed during the run"));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void APipeIsReadOnceForAllColumnsAndAllPointsOfASweep()
    {
        var pipe = Pipe("a.csv");
        var script = scratch.Write("a.rel", """
            let k = 1
            let n = k * length (csv("a.csv", column = "speed")) + length (csv("a.csv", column = 1))
            let R ~ Normal(mean = 10000, sd = 1000)
            let s = sweep(R - n, vary = k, over = [1; 1.1])
            """);
        _ = Task.Run(() => File.WriteAllText(pipe, Wide(",")));
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var run = Tool.Pipe("", [script, "--json"], patience.Token);
        Assert.That(run.ExitCode, Is.Zero, run.Out);
        Assert.That(run.Json.GetProperty("values").GetProperty("n").GetDouble(), Is.EqualTo(2 * Rows));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void AnInterruptionEndsAWaitOnAPipe([Values("script", "load", "csv", "fit")] string reader, [Values] bool hasWriter)
    {
        var pipe = Pipe("p");
        string[] args = reader switch
        {
            "script" => [pipe],
            "load" => [scratch.Write("a.rel", "#load \"p\"")],
            "csv" => [scratch.Write("a.rel", "let xs = csv(\"p\")")],
            _ => ["fit", pipe],
        };
        using var writer = hasWriter ? new FileStream(pipe, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite) : null;
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
        Assert.That(Tool.Pipe("", args, stop.Token).ExitCode, Is.EqualTo(130));
    }

    [Test]
    public void EachEntryOfASessionReadsTheFileAfresh()
    {
        var session = new ReplSession();
        var entry = $"let xs = csv(@\"{scratch.Write("a.csv", "1\n2\n")}\")";
        Assert.That(session.Submit(entry).HasErrors, Is.False);
        scratch.Write("a.csv", "1\n2\ncalm\n");
        Assert.That(session.Submit(entry).HasErrors, Is.True);
    }

    [Test]
    public void TheWarningsOfFitAreInItsJson()
    {
        var run = Tool.Run("fit", scratch.Write("a.csv", "speed\n23.6\n-999\n26.7\n31.2\n20.1\n22.2\n"), "--family", "Normal", "--json");
        Assert.That(run.Json.GetProperty("diagnostics")[0].GetProperty("code").GetString(), Is.EqualTo("doubtful-data"));
    }

    [Test]
    public void AWordUnderTheHeaderIsPointedOutUntilItIsExplained()
    {
        var query = new CsvQuery("a.csv");
        Assert.That(Read(query).Doubts.Single().Message, Does.Contain("\"calm\" was taken for the header"));
        var explained = Read(query with { Missing = ["calm"] });
        Assert.That((explained.Column, explained.EmptyCells, explained.Doubts.Count), Is.EqualTo(("speed", 1, 0)));

        static CsvColumn Read(CsvQuery query) => CsvColumn.Read(() => new MemoryStream("speed\ncalm\n23.6\n22.0\n"u8.ToArray()), query);
    }

    private static double[] Values(StreamedFile file) => file.Read(open => CsvColumn.Read(open, Speed), default).Values;

    // More than is held in memory, with characters of two bytes for the pieces to cut.
    private static string Wide(string separator)
    {
        var filler = string.Join(separator, Enumerable.Repeat("größenmaß", 40));
        var rows = Enumerable.Range(0, Rows).Select(row => string.Join(separator, $"{row + 1}", filler, $"{row}.5"));
        return string.Join('\n', rows.Prepend(string.Join(separator, "no", filler, "speed"))) + "\n";
    }

    private string Pipe(string name)
    {
        using var mkfifo = Process.Start("mkfifo", [scratch[name]]);
        mkfifo.WaitForExit();
        return scratch[name];
    }
}
