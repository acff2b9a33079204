using System.CommandLine;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli.Options;

internal sealed class CsvOption : OptionGroup
{
    private readonly Option<string> csv =
        new("--csv") { HelpName = "FILE", Description = "Write the results, and each point of a sweep, as a table." };

    public override IEnumerable<Option> Options => [csv];

    public override int Rank => 11;

    public override bool IsFor(string command) => command is "run" or "merge";

    public override RunOptions Apply(Call call, RunOptions options)
    {
        OutputPath.Checked(call, csv);
        return options;
    }

    public override IEnumerable<string> Finish(Call call, RunRecord result)
    {
        if (OutputPath.Checked(call, csv) is not { } path)
            return [];
        OutputPath.Write(path, result, () => CsvReport.Write(result, path));
        return [path];
    }
}
