using System.CommandLine;

namespace ReliabilityDsl.Cli.Options;

internal sealed class SamplingOptions : OptionGroup
{
    private const int MostThreads = 1024;

    private readonly Option<string> seed =
        new("--seed") { HelpName = "N", Description = "The seed of every analysis, in place of the script's." };

    private readonly Option<string> threads = new("--threads")
    {
        HelpName = "N",
        Description = "How many threads to use; all cores by default. Results do not depend on it.",
    };

    public override IEnumerable<Option> Options => [seed, threads];

    public override bool IsFor(string command) => command is "run" or "check" or "repl";

    public override RunOptions Apply(Call call, RunOptions options) =>
        options with { Seed = call.WholeNumber(seed, 0, long.MaxValue), Threads = (int?)call.WholeNumber(threads, 1, MostThreads) };
}
