using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ReliabilityDsl.External.Decks;

namespace ReliabilityDsl.External.Executors;

/// <summary>A cluster, through <c>sbatch</c>, <c>squeue</c>, <c>scancel</c> and <c>scontrol</c>. It needs no accounting database.</summary>
/// <param name="folder">Where batch scripts and Slurm's own log go.</param>
/// <param name="siteOptions">Passed to <c>sbatch</c> as they are.</param>
internal sealed partial class SlurmCommands(string folder, IReadOnlyList<string> siteOptions) : ISlurm
{
    private const int PatienceSeconds = 120;

    private int? largestArray;

    public int LargestArray => largestArray ??= ReadLargestArray(Require("scontrol", ["show", "config"]));

    /// <summary>Whether an option of <c>sbatch</c> would hide the tasks from the executor, or replace them.</summary>
    public static bool IsReserved(string option) => Reserved().IsMatch(option);

    /// <summary>Indices run below MaxArraySize, and max_array_tasks may limit their number further.</summary>
    public static int ReadLargestArray(string configuration)
    {
        var limits = ArrayLimit().Matches(configuration).Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
        var largest = limits.DefaultIfEmpty(1001).Min();
        return largest > 0 ? largest : throw new ExecutorException("This cluster has job arrays turned off (MaxArraySize is 0).");
    }

    public string Submit(string script, int tasks, int? atOnce)
    {
        var path = Path.Combine(folder, $"array-{Path.GetRandomFileName()}.sh");
        File.WriteAllText(path, script);
        try
        {
            var array = string.Create(CultureInfo.InvariantCulture, $"--array=0-{tasks - 1}{(atOnce is null ? "" : "%")}{atOnce}");
            string[] defaults = ["--job-name=reldsl", "--output=slurm.log", "--open-mode=append"];
            var answer = Require("sbatch", [.. defaults, .. siteOptions, "--parsable", "--no-requeue", array, path]);
            return JobId().Match(answer) is { Success: true } match
                ? match.Groups[1].Value
                : throw new ExecutorException($"sbatch gave no job id: '{OutputReader.Excerpt(answer, 300)}'.");
        }
        finally
        {
            File.Delete(path);
        }
    }

    public IReadOnlyDictionary<string, string>? States()
    {
        var (succeeded, output, _) = Ask("squeue", ["--me", "--all", "--noheader", "--array", "--states=all", "--format=%F_%K %T"]);
        if (!succeeded)
            return null;
        var states = new Dictionary<string, string>();
        foreach (var line in output.Split('\n'))
        {
            if (line.Split(' ', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is [var task, var state])
                states[task] = state;
        }

        return states;
    }

    public void Cancel(IReadOnlyCollection<string> tasks)
    {
        // One request for each array, as JOB_[1,2,5], so that waiting tasks do not start in the places of cancelled ones.
        var arrays = tasks.Select(task => task.Split('_')).GroupBy(parts => parts[0], parts => parts[^1]);
        if (tasks.Count > 0)
            Ask("scancel", ["--quiet", .. arrays.Select(array => $"{array.Key}_[{string.Join(',', array)}]")]);
    }

    private string Require(string command, string[] arguments)
    {
        var (succeeded, output, errors) = Ask(command, arguments);
        return succeeded ? output : throw new ExecutorException($"{command} failed: {OutputReader.Excerpt(errors, 400)}");
    }

    // Never cancelled: a job whose id was not heard could not be cancelled in its turn.
    private (bool Succeeded, string Output, string Errors) Ask(string command, string[] arguments)
    {
        var program = ProgramPath.Find(command)
            ?? throw new ExecutorException(
                $"Slurm's {command} is not on the PATH. Run on a machine of the cluster, or leave out --executor slurm.");
        using MemoryStream output = new(), errors = new();
        int? code;
        using (var child = new ChildProcess(program, arguments, folder, output, errors))
            code = child.Wait(PatienceSeconds, CancellationToken.None);
        return (
            code == 0, Encoding.UTF8.GetString(output.ToArray()), code is null ? "no answer" : Encoding.UTF8.GetString(errors.ToArray()));
    }

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*([0-9]{1,9})")]
    private static partial Regex ArrayLimit();

    [GeneratedRegex(@"^([0-9]+)(?:;.*)?$", RegexOptions.Multiline)]
    private static partial Regex JobId();

    [GeneratedRegex(@"^(?:--(?:array|wrap|wait|clusters?|test-only)(?:=|$)|-[aWM])")]
    private static partial Regex Reserved();
}
