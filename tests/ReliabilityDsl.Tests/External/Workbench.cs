using System.Diagnostics;
using System.Text.Json;
using ReliabilityDsl.External.Executors;

namespace ReliabilityDsl.Tests.External;

/// <summary>A temporary folder for a script and its model, which is a few lines of sh that note each run in a log.</summary>
public abstract class Workbench
{
    /// <summary>R − S has mean 5 and sd √5 (closed form), so β = √5.</summary>
    protected const string Variables = "let R ~ Normal(10, 1)\nlet S ~ Normal(5, 2)\n";

    protected const string Difference = """awk -v r="$1" -v s="$2" 'BEGIN { printf "%.5e\n", r - s }'""";

    protected static RunOptions Allowed { get; } = new() { AllowExec = true, Jobs = 4 };

    /// <summary>What <c>dotnet</c> takes to start the tool as a process of its own.</summary>
    protected static string ToolAssembly => typeof(ReliabilityDsl.Cli.Host).Assembly.Location;

    protected string Folder { get; private set; } = "";

    protected string WorkFolder => In("model.runs");

    protected string JournalPath => Path.Combine(WorkFolder, "journal.jsonl");

    /// <summary>The arguments of each run that was started.</summary>
    protected string[] Started => File.Exists(In("started")) ? File.ReadAllLines(In("started")) : [];

    [SetUp]
    public void MakeFolder() => Folder = Directory.CreateTempSubdirectory("reldsl it's $x ").FullName;

    [TearDown]
    public void RemoveFolder() => Directory.Delete(Folder, recursive: true);

    /// <summary>Skips a test whose needs are not met here, except in CI, where all must run.</summary>
    protected static void Require(bool isThere, string what)
    {
        if (!isThere && Environment.GetEnvironmentVariable("CI") is { Length: > 0 })
            Assert.Fail($"This test needs {what}, and may not be skipped in CI.");
        if (!isThere)
            Assert.Ignore($"Skipped: this test needs {what}.");
    }

    protected static void WaitUntil(Func<bool> holds, string what)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); Thread.Sleep(20))
            Assert.That(clock.Elapsed, Is.LessThan(TimeSpan.FromMinutes(2)), $"Still waiting for {what}.");
    }

    protected static JsonElement Note(RunResult run) => JsonDocument.Parse(run.ToJson()).RootElement.GetProperty("external")[0];

    protected string In(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text)
    {
        File.WriteAllText(In(name), text.ReplaceLineEndings("\n") + "\n");
        return In(name);
    }

    /// <summary>Writes a script in which g is the output of <paramref name="body"/>, whose arguments are R and S.</summary>
    protected string Model(string body, string analyses, string options = "", string variables = Variables)
    {
        Require(ProgramPath.Find("sh") is not null && ProgramPath.Find("awk") is not null, "sh and awk");
        Write("model.sh", $"export LC_ALL=C\necho \"$*\" >> ../../started\n{body}");
        return Write("model.rel", variables +
            $$$"""let g = external(command = ["sh"; "model.sh"; "{{R}}"; "{{S}}"], inputs = [("R", R); ("S", S)]{{{options}}})""" + "\n" + analyses);
    }

    protected static RunResult Run(string script, RunOptions? options = null)
    {
        var run = Script.RunFile(script, options ?? Allowed);
        Assert.That(run.HasErrors, Is.False, () => string.Join('\n', run.Diagnostics));
        return run;
    }

    protected Process Start(string program, params string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = Folder, RedirectStandardOutput = true })!;

    /// <summary>Runs a program that must succeed, and returns what it printed.</summary>
    protected string Call(string program, params string[] arguments)
    {
        using var process = Start(program, arguments);
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.That(process.ExitCode, Is.Zero, $"{program}: {output}");
        return output;
    }
}
