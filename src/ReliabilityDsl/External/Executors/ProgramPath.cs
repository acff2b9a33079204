namespace ReliabilityDsl.External.Executors;

/// <summary>Finds programs as a shell would. .NET would look in the working directory first, where a download may have put one.</summary>
internal static class ProgramPath
{
    /// <summary>What Windows can start. The other endings in PATHEXT (.vbs, .js) are documents of some interpreter.</summary>
    private static readonly string[] Startable = [".com", ".exe", ".bat", ".cmd"];

    public static bool IsPath(string program) => Path.GetFileName(program) != program;

    /// <summary>The full path of a program on the PATH, or null.</summary>
    public static string? Find(string name)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathFullyQualified);
        return folders.SelectMany(folder => Spellings(Path.Combine(folder, name))).FirstOrDefault(IsExecutable);
    }

    /// <summary>The files that a program's name may mean on this system, in the order in which they are tried.</summary>
    public static IEnumerable<string> Spellings(string name) =>
        OperatingSystem.IsWindows() ? WindowsSpellings(name, Environment.GetEnvironmentVariable("PATHEXT")) : [name];

    /// <summary>The name if it has a program's ending already, and else the name with each such ending that PATHEXT lists.</summary>
    public static IEnumerable<string> WindowsSpellings(string name, string? pathExt)
    {
        if (Startable.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase))
            return [name];
        var endings = string.IsNullOrWhiteSpace(pathExt) ? Startable : pathExt.Split(';', StringSplitOptions.TrimEntries);
        return endings.SelectMany(ending => Startable.Where(known => known.Equals(ending, StringComparison.OrdinalIgnoreCase)))
            .Select(ending => name + ending);
    }

    public static bool IsExecutable(string path) => File.Exists(path) && (OperatingSystem.IsWindows()
        || (File.GetUnixFileMode(path) & (UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute)) != 0);
}
