using System.CommandLine;

namespace ReliabilityDsl.Cli.Options;

internal sealed class JsonOption : OptionGroup
{
    public Option<bool> Json { get; } = new("--json")
    {
        Arity = ArgumentArity.Zero,
        Description = "Print one JSON document instead of text, on errors too.",
    };

    public override IEnumerable<Option> Options => [Json];

    public override bool IsFor(string command) => command is "run" or "check" or "merge";
}
