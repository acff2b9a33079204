namespace ReliabilityDsl.External.Executors;

/// <summary>Finds programs as a shell would. .NET would look in the working directory first, where a download may have put one.</summary>
internal static class ProgramPath
{
    public static bool IsPath(string program) => Path.GetFileName(program) != program;

    /// <summary>The full path of a program on the PATH, or null.</summary>
    public static string? Find(string name)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathFullyQualified);
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ""] : [""];
        return folders.SelectMany(folder => endings.Select(ending => Path.Combine(folder, name + ending))).FirstOrDefault(IsExecutable);
    }

    public static bool IsExecutable(string path) => File.Exists(path) && (OperatingSystem.IsWindows()
        || (File.GetUnixFileMode(path) & (UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute)) != 0);
}
