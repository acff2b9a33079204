using System.CommandLine;
using ReliabilityDsl.External.Executors;

namespace ReliabilityDsl.Cli.Options;

internal sealed class ExternalOptions : OptionGroup
{
    private const int MostJobs = 10_000;

    private readonly Option<bool> allowExec = new("--allow-exec") { Description = "Let the script start programs, through `external`." };

    private readonly Option<string> jobs = new("--jobs")
    {
        HelpName = "N",
        Description = "How many runs of an external model may go on at once; one for each core by default. Results do not depend on it.",
    };

    private readonly Option<string> executor = new("--executor") { HelpName = "local|slurm", Description = "Where external models run." };

    private readonly Option<string[]> slurmOption = new("--slurm-option")
    {
        HelpName = "OPTION",
        Description = "Pass an option to sbatch, as in --slurm-option=--partition=short. May be repeated.",
    };

    private readonly Option<string> workDir = new("--work-dir")
    {
        HelpName = "DIR",
        Description = "The folder for the journal and the runs of external models; beam.runs beside beam.rel by default.",
    };

    public override IEnumerable<Option> Options => [allowExec, jobs, executor, slurmOption, workDir];

    public override bool IsFor(string command) => command is "run" or "repl" or "merge";

    public override RunOptions Apply(Call call, RunOptions options)
    {
        var kind = call.Value(executor) switch
        {
            null or "local" => ExecutorKind.Local,
            "slurm" => ExecutorKind.Slurm,
            var other => throw UsageErrors.Wrong($"--executor is local or slurm, not '{other}'."),
        };
        var site = call.Value(slurmOption) ?? [];
        if (site.Length > 0 && kind != ExecutorKind.Slurm)
            throw UsageErrors.Wrong("--slurm-option needs --executor slurm.");
        if (Array.Find(site, option => !option.StartsWith('-') || SlurmCommands.IsReserved(option)) is { } wrong)
        {
            throw UsageErrors.Wrong(
                $"'{wrong}' cannot be passed to sbatch.",
                "Write each option with its value as one word: --slurm-option=--time=10. The array, the waiting and the cluster are not " +
                "to be set here.");
        }

        if (call.Value(workDir) is { } folder && (string.IsNullOrWhiteSpace(folder) || File.Exists(folder)))
            throw UsageErrors.Wrong("--work-dir needs the name of a folder.");
        return options with
        {
            AllowExec = call.Value(allowExec),
            Jobs = (int?)call.WholeNumber(jobs, 1, MostJobs),
            Executor = kind,
            SlurmOptions = site,
            WorkDirectory = call.Value(workDir),
        };
    }
}
