using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using ReliabilityDsl.Files;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli.Options;

/// <summary>
/// Draws stream to a file without a name, and reach their own only after the run: by then it is known which files the script reads,
/// and a run that is killed leaves nothing behind.
/// </summary>
internal sealed class DrawsOption : OptionGroup
{
    private readonly Option<string> samples = new("--samples")
    {
        HelpName = "FILE.csv",
        Description = "Write every draw of `simulate`. A script's second `simulate` goes to FILE-2.csv, and so on.",
    };

    public override IEnumerable<Option> Options => [samples];

    public override RunOptions Apply(Call call, RunOptions options)
    {
        if (OutputPath.Checked(call, samples) is not { } path)
            return options;
        if (double.TryParse(path, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            throw UsageErrors.Wrong(
                "--samples names a file for the draws of `simulate`, not a number of samples.",
                $"In the script, write mcs(g, samples = {path}).");
        }

        if (call.Parsed.CommandResult.Children.OfType<OptionResult>().Any(other => other.Option.Name is "--csv" or "--report"
            && other.Tokens is [{ Value.Length: > 0 } file] && OutputPath.IsSame(file.Value, path)))
        {
            throw UsageErrors.CannotWrite(path, "two options name that file.");
        }

        return options with { OpenDraws = () => Spool(path) };
    }

    public override IEnumerable<string> Finish(Call call, RunRecord result)
    {
        if (call.Value(samples) is not { } path)
            yield break;
        var spools = result.Results.OfType<SimulationResult>().Select(simulation => simulation.Draws).OfType<Stream>().ToList();
        if (spools.Count == 0 && !result.Interrupted)
            throw UsageErrors.Wrong(
                "--samples writes the draws of `simulate`, and the script has none.", "Add a line such as `simulate g`.");
        foreach (var (index, spool) in spools.Index())
        {
            var file = index == 0 || IsDevice(path) ? path
                : string.Create(CultureInfo.InvariantCulture, $"{Path.ChangeExtension(path, null)}-{index + 1}{Path.GetExtension(path)}");
            spool.Position = 0;
            using (spool)
                OutputPath.Write(file, result, () => AtomicFile.Write(file, spool.CopyTo));
            yield return file;
        }
    }

    private static bool IsDevice(string path) => Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal);

    // Beside the target, because the system's temporary folder is often held in memory.
    private static FileStream Spool(string path)
    {
        var folder = IsDevice(path) ? Path.GetTempPath() : Path.GetDirectoryName(Path.GetFullPath(path))!;
        var name = Path.Combine(folder, "." + Path.GetRandomFileName());
        var spool = new FileStream(name, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(name);
        return spool;
    }
}
