using System.CommandLine;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Running.Sharding;

namespace ReliabilityDsl.Cli.Commands;

internal sealed class MergeCommand : CliCommand
{
    private readonly Argument<string[]> shards = new("SHARD")
    {
        Description = "The files that `run --shard` wrote.",
        Arity = ArgumentArity.OneOrMore,
    };

    public override string Name => "merge";

    public override string Summary => "Join the shards of a simulation, and print what one machine would have.";

    public override int Rank => 60;

    public override void Declare(Command command) => command.Add(shards);

    public override int Execute(Call call)
    {
        var progress = new ProgressBar(call.Error);
        var options = progress.Attached(call.RunOptions());
        var merge = new ShardMerge(call.Value(shards)!);
        using var interruption = new Interruption(call.Host);
        foreach (var path in merge.Paths)
            call.Outputs.Protect(path, "it is one of the shards.");
        return Presenter.Present(call, progress.During(() => merge.Run(options, interruption.Token), interruption.Token)).ExitCode;
    }
}
