using System.CommandLine;
using System.Globalization;
using ReliabilityDsl.Files;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli.Options;

/// <summary>
/// Draws stream to a file without a name, and reach their own only after the run, so that a run that fails or is killed
/// leaves nothing behind.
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
        if (call.Value(samples) is not { } path)
            return options;
        if (double.TryParse(path, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            throw UsageErrors.Wrong(
                "--samples names a file for the draws of `simulate`, not a number of samples.",
                $"In the script, write mcs(g, samples = {path}).");
        }

        call.Outputs.ClaimFile(path, samples.Name);
        return options with { OpenDraws = () => Spool(path), BeforeSolving = (Action<RunPlan>)ClaimFurtherFiles + options.BeforeSolving };

        void ClaimFurtherFiles(RunPlan plan)
        {
            for (var index = 1; index < plan.Simulations; index++)
                call.Outputs.ClaimFile(FileOf(path, index), samples.Name);
        }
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
            var file = FileOf(path, index);
            spool.Position = 0;
            using (spool)
                call.Outputs.Write(file, samples.Name, result, () => AtomicFile.Write(file, spool.CopyTo));
            yield return file;
        }
    }

    private static string FileOf(string path, int index) => index == 0 || Destination.Of(path).IsStream
        ? path
        : string.Create(CultureInfo.InvariantCulture, $"{Path.ChangeExtension(path, null)}-{index + 1}{Path.GetExtension(path)}");

    // Beside the target, because the system's temporary folder is often held in memory.
    private static FileStream Spool(string path)
    {
        var target = Destination.Of(path);
        var name = AtomicFile.TemporaryIn(target.IsStream ? Path.GetTempPath() : target.Folder);
        var spool = new FileStream(name, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(name);
        return spool;
    }
}
