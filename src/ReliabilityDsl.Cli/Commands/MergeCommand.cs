using System.CommandLine;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Running.Sharding;

namespace ReliabilityDsl.Cli.Commands;

internal sealed class MergeCommand : CliCommand
{
    private readonly Argument<string[]> shards = new("SHARD")
    {
        Description = "The files that `run --shard` wrote. * and ? are expanded, as a Unix shell would.",
        Arity = ArgumentArity.OneOrMore,
    };

    public override string Name => "merge";

    public override string Summary => "Join the shards of a simulation, and print what one machine would have.";

    public override void Declare(Command command) => command.Add(shards);

    public override int Execute(Call call)
    {
        var progress = new ProgressBar(call.Error);
        var options = progress.Attached(call.RunOptions());
        var merge = new ShardMerge([.. call.Value(shards)!.SelectMany(Expanded)]);
        using var interruption = new Interruption(call.Host);
        foreach (var path in merge.Paths)
            call.Outputs.Protect(path, "it is one of the shards.");
        return Presenter.Present(call, progress.During(() => merge.Run(options, interruption.Token), interruption.Token)).ExitCode;
    }

    // The shells of Windows leave wildcards to the program. A pattern that matches nothing stays, to be reported as a missing file.
    private static IEnumerable<string> Expanded(string path) => Matches(path).Order(StringComparer.Ordinal).DefaultIfEmpty(path);

    private static IEnumerable<string> Matches(string path)
    {
        if (!path.AsSpan().ContainsAny('*', '?') || Path.Exists(path))
            return [path];
        var name = Path.GetFileName(path);
        var folders = Matches(Path.GetDirectoryName(path) ?? "").Where(folder => folder.Length == 0 || Directory.Exists(folder));
        return folders.SelectMany(folder => Directory
            .EnumerateFileSystemEntries(folder.Length == 0 ? "." : folder, name, new EnumerationOptions())
            .Select(entry => Path.Combine(folder, Path.GetFileName(entry))));
    }
}
