using System.CommandLine;
using ReliabilityDsl.Cli.Commands;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Cli.Options;

/// <summary>Checks where output is to go: before a long run is spent on it, and so that it never replaces an input.</summary>
internal static class OutputPath
{
    /// <summary>The option's file, or null if it was not given.</summary>
    public static string? Checked(Call call, Option<string> option)
    {
        if (call.Value(option) is not { } path)
            return null;
        if (path is "" or "-")
            throw UsageErrors.Wrong($"{option.Name} needs the name of a file.");
        if (path.EndsWith(".rel", StringComparison.OrdinalIgnoreCase) || (ScriptOf(call) is { Length: > 0 } script && IsSame(path, script)))
            throw UsageErrors.CannotWrite(path, $"it is a script, and {option.Name} would replace it.");
        if (OtherOptionFor(call, option, path) is { } other)
            throw UsageErrors.Wrong($"{option.Name} and {other.Name} both name {path}.");
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw UsageErrors.CannotWrite(path, $"it is a folder, and {option.Name} needs the name of a file.");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw UsageErrors.CannotWrite(path, $"the folder {Path.GetDirectoryName(path)} does not exist.");
        return path;
    }

    /// <summary>Calls <paramref name="write"/> unless the run read that file, and words any failure.</summary>
    public static void Write(string path, RunRecord result, Action write)
    {
        if (result.Files.Any(file => file.Content is not null && IsSame(file.FullPath, path)))
            throw UsageErrors.CannotWrite(path, "the script reads that file.");
        try
        {
            write();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw UsageErrors.CannotWrite(path, failure is UnauthorizedAccessException ? "permission is denied." : failure.Message);
        }
    }

    public static bool IsSame(string a, string b) =>
        string.Equals(Resolved(a), Resolved(b), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    private static Option? OtherOptionFor(Call call, Option option, string path) =>
        call.Groups.SelectMany(group => group.Options).FirstOrDefault(other =>
        other != option && other.HelpName?.StartsWith("FILE", StringComparison.Ordinal) == true
        && call.Parsed.GetResult(other)?.Tokens.Any(token => token.Value.Length > 0 && IsSame(token.Value, path)) == true);

    private static string? ScriptOf(Call call) =>
        call.Parsed.GetResult(ScriptArgument.ArgumentName)?.Tokens is [var only] ? only.Value : null;

    // With every link followed, those among its folders too.
    private static string Resolved(string path)
    {
        var full = Path.GetFullPath(path);
        try
        {
            if (new FileInfo(full).LinkTarget is not null)
                full = File.ResolveLinkTarget(full, returnFinalTarget: true)!.FullName;
        }
        catch (IOException)
        {
            return full;
        }

        return Path.GetDirectoryName(full) is { } folder ? Path.Join(Resolved(folder), Path.GetFileName(full)) : full;
    }
}
