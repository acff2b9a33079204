using System.Globalization;
using System.Text.Json;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Diagnostics;

/// <summary>A script in Cases/ that raises the code that it is named after.</summary>
/// <remarks>
/// Most are just run. One that needs more says so in comments:
/// <code>
/// // reldsl run {script} --set a=2    A call of the tool; of several, the last must raise the code. The script is also on standard
///                                     input, and {folder} is the temporary folder that it is in.
/// // file wind.csv: year,speed        Adds a line to a file beside the script.
/// // repeat 1000                      The script is this many copies of itself.
/// // mishap no memory                 It is run through the library, and meets one of the Mishaps.
/// </code>
/// </remarks>
internal sealed class DiagnosticCase(string code)
{
    private static readonly string Folder = Path.Combine(Scripts.Root, "tests", "ReliabilityDsl.Tests", "Diagnostics", "Cases");

    private readonly string text = File.ReadAllText(Path.Combine(Folder, code + ".rel"));

    /// <summary>The codes that have a script.</summary>
    public static IEnumerable<string> Codes =>
        Directory.GetFiles(Folder, "*.rel").Select(file => Path.GetFileNameWithoutExtension(file)).Order(StringComparer.Ordinal);

    /// <summary>Runs the script in a folder of its own, and returns the JSON document of the run.</summary>
    public JsonElement Run()
    {
        using var scratch = new Scratch();
        var script = WriteFiles(scratch);
        return Directives("mishap").SingleOrDefault() is { } mishap
            ? JsonElement.Parse(Mishaps.Run(script, mishap).ToJson())
            : RunTool(script, scratch.Folder);
    }

    private string WriteFiles(Scratch scratch)
    {
        foreach (var entry in Directives("file"))
        {
            var nameAndLine = entry.Split(": ", 2);
            File.AppendAllText(scratch[nameAndLine[0]], nameAndLine[1] + "\n");
        }

        var copies = int.Parse(Directives("repeat").SingleOrDefault("1"), CultureInfo.InvariantCulture);
        return scratch.Write(code + ".rel", string.Concat(Enumerable.Repeat(text, copies)));
    }

    private JsonElement RunTool(string script, string folder)
    {
        var calls = Directives("reldsl").DefaultIfEmpty("run {script}").ToList();
        foreach (var earlier in calls.SkipLast(1).Select(Call))
            Assert.That(earlier.ExitCode, Is.Zero, earlier.Out);
        return Call(calls[^1]).Json;

        Tool Call(string arguments) => Tool.Pipe(File.ReadAllText(script), [.. arguments.Split(' ').Select(Filled), "--json"]);

        string Filled(string word) => word
            .Replace("{script}", script, StringComparison.Ordinal)
            .Replace("{folder}", folder, StringComparison.Ordinal);
    }

    private IEnumerable<string> Directives(string name)
    {
        var start = $"// {name} ";
        return text.Split('\n').Where(line => line.StartsWith(start, StringComparison.Ordinal)).Select(line => line[start.Length..]);
    }
}
