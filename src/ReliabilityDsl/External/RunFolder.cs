using System.Globalization;
using ReliabilityDsl.External.Decks;
using ReliabilityDsl.Files;

namespace ReliabilityDsl.External;

/// <summary>The folder of one attempt at one evaluation, <c>KEY-1</c>, <c>KEY-2</c>, …, with the files that record how it went.</summary>
internal sealed record RunFolder(string Path)
{
    public const string StandardOutputName = "reldsl.stdout";
    public const string StandardErrorName = "reldsl.stderr";
    public const string ExitName = "reldsl.exit";

    /// <summary>A folder that the first task to start here makes, with its name in the file <c>task</c>.</summary>
    public const string ClaimName = "reldsl.claim";

    public string StandardOutput => In(StandardOutputName);

    public string StandardError => In(StandardErrorName);

    /// <summary>The exit code and the whole seconds taken; null until the program has ended.</summary>
    public (int Code, double Seconds)? Exit =>
        Text(ExitName)?.Split('\n')[0].Split(' ') is [var code, var seconds]
        && int.TryParse(code, CultureInfo.InvariantCulture, out var number)
        && double.TryParse(seconds, CultureInfo.InvariantCulture, out var time)
            ? (number, time)
            : null;

    /// <summary>Whether each file shows all its bytes here. A cluster's task lists their sizes below its exit code.</summary>
    public bool IsWhole => (Text(ExitName) ?? "").Split('\n').Skip(1).All(line =>
        line.Trim().Split(' ', 2) is [var size, var name]
        && long.TryParse(size, CultureInfo.InvariantCulture, out var bytes)
        && SizeOf(In(name)) >= bytes);

    /// <summary>The task that has started here, if one has.</summary>
    public string? ClaimedBy => Text($"{ClaimName}/task") is { Length: > 0 } task ? task : null;

    /// <summary>The cluster's name for the task that runs here, until the attempt has been judged.</summary>
    public string? PendingTask => File.Exists(In("reldsl.failure")) ? null : ClaimedBy ?? Text("reldsl.task");

    /// <summary>The attempts that are on disk, oldest first.</summary>
    public static IEnumerable<RunFolder> Existing(string parent, string key) =>
        Numbered(parent, key).TakeWhile(folder => Directory.Exists(folder.Path));

    /// <summary>A new folder. An old one is never used again, since a program that outlived a killed run may still write there.</summary>
    public static RunFolder Create(string parent, string key) => Numbered(parent, key).First(folder => folder.TryClaim());

    public void RecordExit(int code, double seconds) =>
        File.WriteAllText(In(ExitName), string.Create(CultureInfo.InvariantCulture, $"{code} {seconds:F0}\n"));

    public void RecordTask(string task) => AtomicFile.WriteText(In("reldsl.task"), task + "\n");

    public void RecordFailure(string reason)
    {
        if (Directory.Exists(Path))
            File.WriteAllText(In("reldsl.failure"), reason + "\n");
    }

    public string In(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>A fault, followed by the program's last words on both streams: many solvers complain on standard output.</summary>
    public string WithLastWords(string fault)
    {
        var reason = fault;
        if (Complaint(StandardError) is { } said && !reason.Contains($"'{said}'", StringComparison.Ordinal))
            reason += $", and said '{said}'";
        if (Complaint(StandardOutput) is { } printed && !reason.Contains($"'{printed}'", StringComparison.Ordinal))
            reason += $"; its standard output has '{printed}'";
        return reason;
    }

    /// <summary>Removes the folder if it can: one that is left behind costs only space.</summary>
    public void Delete()
    {
        try
        {
            Directory.Delete(Path, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    private static IEnumerable<RunFolder> Numbered(string parent, string key) => Enumerable.Range(1, int.MaxValue - 1)
        .Select(attempt => new RunFolder(System.IO.Path.Combine(parent, string.Create(CultureInfo.InvariantCulture, $"{key}-{attempt}"))));

    // Creating a file is exclusive, where creating a folder is not.
    private bool TryClaim()
    {
        if (Directory.Exists(Path))
            return false;
        Directory.CreateDirectory(Path);
        try
        {
            File.Open(StandardOutput, FileMode.CreateNew).Dispose();
            return true;
        }
        catch (IOException) when (File.Exists(StandardOutput))
        {
            return false;
        }
    }

    // A fatal message near the end of a stream, or else its last line.
    private static string? Complaint(string path)
    {
        const int TailBytes = 16_384;
        if (!File.Exists(path))
            return null;
        using var reader = new StreamReader(path);
        reader.BaseStream.Position = Math.Max(0, reader.BaseStream.Length - TailBytes);
        var tail = reader.ReadToEnd().ReplaceLineEndings("\n").TrimEnd();
        if (tail.Length == 0)
            return null;
        return FailurePattern.Usual.Select(pattern => pattern.LineIn(tail)).FirstOrDefault(line => line is not null)
            ?? OutputReader.Excerpt(tail[(tail.LastIndexOf('\n') + 1)..], OutputReader.LongestQuote);
    }

    // Opening a file makes NFS ask the server, where a mere look may be answered from its cache.
    private static long SizeOf(string path)
    {
        if (!File.Exists(path))
            return -1;
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return stream.Length;
    }

    private string? Text(string name) => File.Exists(In(name)) ? File.ReadAllText(In(name)).Trim() : null;
}
