using System.CommandLine;

namespace ReliabilityDsl.Cli.Options;

internal sealed class OverrideOptions : OptionGroup
{
    private readonly Option<string[]> set = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "Give a top-level constant another value, written as in a script. May be repeated.",
    };

    private readonly Option<string> file = new("--set-file")
    {
        HelpName = "FILE.json",
        Description = """Set constants from a JSON object, such as {"a": 55, "loads": {"<kN>": [12.5, 14]}}.""",
    };

    public override IEnumerable<Option> Options => [set, file];

    public override bool IsFor(string command) => command is "run" or "check";

    public override RunOptions Apply(Call call, RunOptions options)
    {
        var overrides = new Dictionary<string, string>();
        foreach (var setting in call.Value(set) ?? [])
        {
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } value])
                throw UsageErrors.Wrong(
                    $"--set takes NAME=VALUE, not `{setting}`.", "For example: --set a=55, or with a unit --set \"a=55<in^2>\".");
            if (!overrides.TryAdd(name, value))
                throw UsageErrors.Wrong($"--set gives {name} a value twice.");
        }

        if (call.Value(file) is "" or "-")
            throw UsageErrors.Wrong("--set-file needs the name of a file.");
        return options with { Overrides = overrides, SetFile = call.Value(file) };
    }
}
