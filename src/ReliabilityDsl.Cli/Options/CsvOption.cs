using System.CommandLine;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli.Options;

internal sealed class CsvOption : OptionGroup
{
    private readonly Option<string> csv =
        new("--csv") { HelpName = "FILE", Description = "Write the results, and each point of a sweep, as a table." };

    public override IEnumerable<Option> Options => [csv];

    public override bool IsFor(string command) => command is "run" or "merge";

    public override RunOptions Apply(Call call, RunOptions options)
    {
        if (call.Value(csv) is { } path)
            call.Outputs.ClaimFile(path, csv.Name);
        return options;
    }

    public override IEnumerable<string> Finish(Call call, RunRecord result)
    {
        if (call.Value(csv) is not { } path)
            return [];
        call.Outputs.Write(path, csv.Name, result, () => CsvReport.Write(result, path));
        return [path];
    }
}
