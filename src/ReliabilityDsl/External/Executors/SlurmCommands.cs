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
    /// <summary>Longer than the 120 s for which <c>sbatch</c> itself retries when the queue is full.</summary>
    private const int PatienceSeconds = 180;

    private int? largestArray;

    /// <summary>Gives the full path of one of Slurm's commands.</summary>
    public Func<string, string?> Find { get; init; } = ProgramPath.Find;

    /// <summary>Whether an option of <c>sbatch</c> would hide the tasks from the executor, or replace them.</summary>
    public static bool IsReserved(string option) => Reserved().IsMatch(option);

    /// <summary>Whether a variable of the environment would hide tasks from a command, or make it wait or ask.</summary>
    public static bool Disturbs(string command, string variable) => command switch
    {
        "squeue" => variable.StartsWith("SQUEUE_", StringComparison.Ordinal),
        "scancel" => variable.StartsWith("SCANCEL_", StringComparison.Ordinal),
        _ => variable is "SBATCH_WAIT" or "SBATCH_CLUSTERS",
    };

    /// <summary>What the complaint of <c>sbatch</c> means.</summary>
    public static Reception ReadComplaint(string complaint)
    {
        if (NoAnswer().IsMatch(complaint))
            return Reception.Unanswered;

        // Slurm words all breaches of a policy alike, and names the limit on a line before, if at all.
        var isUnnamedLimit = complaint.Contains("job submit limit", StringComparison.Ordinal) && !NamedLimit().IsMatch(complaint);
        return isUnnamedLimit || QueueLimit().IsMatch(complaint) ? Reception.TooMany : Reception.Refused;
    }

    /// <summary>Indices run below MaxArraySize, and max_array_tasks may limit their number further.</summary>
    public static int ReadLargestArray(string configuration)
    {
        var limits = ArrayLimit().Matches(configuration).Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
        var largest = limits.DefaultIfEmpty(1001).Min();
        return largest > 0 ? largest : throw new ExecutorException("This cluster has job arrays turned off (MaxArraySize is 0).");
    }

    public int? LargestArray()
    {
        if (largestArray is not null)
            return largestArray;
        var (succeeded, output, errors) = Ask("scontrol", ["show", "config"]);
        if (succeeded)
            return largestArray = ReadLargestArray(output);
        return NoAnswer().IsMatch(errors) ? null : throw new ExecutorException($"scontrol failed: {Excerpt(errors)}");
    }

    public Receipt Submit(string name, string script, int tasks, int? atOnce)
    {
        var path = Path.Combine(folder, name);
        File.WriteAllText(path, script);
        try
        {
            var array = string.Create(CultureInfo.InvariantCulture, $"--array=0-{tasks - 1}{(atOnce is null ? "" : "%")}{atOnce}");
            string[] defaults = ["--job-name=reldsl", "--output=slurm.log", "--open-mode=append"];

            // --quiet would hide the job's id. In any other spelling it costs a look into the queue.
            var site = siteOptions.Where(option => option is not ("--quiet" or "-Q"));
            var (succeeded, output, errors) = Ask("sbatch", [.. defaults, .. site, "--parsable", "--no-requeue", array, path]);
            if (JobId().Match(output) is { Success: true } match)
                return new Receipt(Reception.Queued, match.Groups[1].Value);
            return new Receipt(succeeded ? Reception.Queued : ReadComplaint(errors), Words: Excerpt(errors));
        }
        finally
        {
            File.Delete(path);
        }
    }

    // By the path of the batch script (%o), since the site's options may set the job's name and comment.
    public IReadOnlyList<string>? JobsOf(string name)
    {
        var (succeeded, output, _) = Ask("squeue", ["--me", "--all", "--noheader", "--states=all", "--format=%F %o"]);
        var lines = output.Split('\n', StringSplitOptions.TrimEntries).Where(line => line.Contains(name, StringComparison.Ordinal));
        return succeeded ? [.. lines.Select(line => line.Split(' ')[0]).Distinct()] : null;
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

    public bool Cancel(IReadOnlyCollection<string> tasks)
    {
        // One request for each array, as JOB_[1,2,5], so that waiting tasks do not start in the places of cancelled ones.
        var arrays = tasks.Select(task => task.Split('_')).GroupBy(parts => parts[0], parts => parts[^1]);

        // Not --quiet, with which some versions end with 0 though the controller never answered.
        var (succeeded, _, errors) = Ask("scancel", [.. arrays.Select(array => $"{array.Key}_[{string.Join(',', array)}]")]);
        return succeeded && !NoAnswer().IsMatch(errors);
    }

    private static string Excerpt(string errors) => OutputReader.Excerpt(errors, 400);

    // Never cancelled: a job whose id was not heard could not be cancelled in its turn.
    private (bool Succeeded, string Output, string Errors) Ask(string command, string[] arguments)
    {
        var program = Find(command)
            ?? throw new ExecutorException(
                $"Slurm's {command} is not on the PATH. Run on a machine of the cluster, or leave out --executor slurm.");
        var start = ChildProcess.StartOf(program, arguments, folder);
        foreach (var variable in start.Environment.Keys.Where(variable => Disturbs(command, variable)).ToList())
            start.Environment.Remove(variable);
        using MemoryStream output = new(), errors = new();
        int? code;
        using (var child = new ChildProcess(start, output, errors))
            code = child.Wait(PatienceSeconds, CancellationToken.None);
        return (
            code == 0, Encoding.UTF8.GetString(output.ToArray()), code is null ? "no answer" : Encoding.UTF8.GetString(errors.ToArray()));
    }

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*([0-9]{1,9})")]
    private static partial Regex ArrayLimit();

    // The wordings are those of slurm_errno.c; the last is our own.
    [GeneratedRegex(
        "Socket timed out|Unable to contact slurm controller|Zero Bytes were transmitted|Connection timed out|Message (?:send|receive) " +
        "failure|Communication connection failure|backup controller in standby|Rate limit exceeded|^no answer$")]
    private static partial Regex NoAnswer();

    [GeneratedRegex("(?:Max|Grp)SubmitJob|MaxJobCount|Resource temporarily unavailable|job queue full")]
    private static partial Regex QueueLimit();

    [GeneratedRegex(@"error: (?:QOS|Assoc|Max)[A-Za-z]+\s*$", RegexOptions.Multiline)]
    private static partial Regex NamedLimit();

    [GeneratedRegex(@"^([0-9]+)(?:;.*)?$", RegexOptions.Multiline)]
    private static partial Regex JobId();

    [GeneratedRegex(@"^(?:--(?:array|wrap|wait|clusters?|test-only)(?:=|$)|-[aWM])")]
    private static partial Regex Reserved();
}
