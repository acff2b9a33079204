using System.Globalization;
using ReliabilityDsl.Files;

namespace ReliabilityDsl.External;

/// <summary>The folder of one attempt at one evaluation, <c>KEY-1</c>, <c>KEY-2</c>, …, with the files that record how it went.</summary>
internal sealed record RunFolder(string Path)
{
    public const string StandardOutputName = "reldsl.stdout";
    public const string StandardErrorName = "reldsl.stderr";
    public const string ExitName = "reldsl.exit";

    public string StandardOutput => In(StandardOutputName);

    public string StandardError => In(StandardErrorName);

    /// <summary>The exit code and the whole seconds taken; null until the program has ended.</summary>
    public (int Code, double Seconds)? Exit =>
        Text(ExitName)?.Split(' ') is [var code, var seconds]
        && int.TryParse(code, CultureInfo.InvariantCulture, out var number)
        && double.TryParse(seconds, CultureInfo.InvariantCulture, out var time)
            ? (number, time)
            : null;

    /// <summary>The cluster's name for the task that runs here, until the attempt has been judged.</summary>
    public string? PendingTask => File.Exists(In("reldsl.failure")) ? null : Text("reldsl.task");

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

    /// <summary>The last thing that the program said on standard error.</summary>
    public string? LastComplaint()
    {
        if (!File.Exists(StandardError))
            return null;
        using var reader = new StreamReader(StandardError);
        reader.BaseStream.Position = Math.Max(0, reader.BaseStream.Length - 4096);
        return reader.ReadToEnd().Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).LastOrDefault();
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

    private string In(string name) => System.IO.Path.Combine(Path, name);

    private string? Text(string name) => File.Exists(In(name)) ? File.ReadAllText(In(name)).Trim() : null;
}
