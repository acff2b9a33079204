using System.Text.RegularExpressions;

namespace ReliabilityDsl.LanguageServer.Protocol;

/// <summary>Paths to and from <c>file:</c> URIs. <see cref="Uri.LocalPath"/> misreads the <c>/c%3A/</c> that VS Code writes.</summary>
internal static partial class FileUris
{
    /// <summary>The full path; null for what is no file, such as an untitled buffer.</summary>
    public static string? PathOf(string uri) => PathOf(uri, OperatingSystem.IsWindows()) is { } path ? Path.GetFullPath(path) : null;

    public static string? PathOf(string uri, bool isWindows)
    {
        if (FileUri().Match(uri) is not { Success: true } match)
            return null;
        var host = match.Groups["host"].Value;
        var path = Uri.UnescapeDataString(match.Groups["path"].Value);
        if (path.Contains('\0', StringComparison.Ordinal))
            return null;
        if (host is not ("" or "localhost"))
            return isWindows ? $"//{host}{path}".Replace('/', '\\') : null;
        return !isWindows ? path : (path is ['/', _, ':', ..] ? path[1..] : path).Replace('/', '\\');
    }

    public static string UriOf(string path, bool isWindows)
    {
        var parts = (isWindows ? path.Replace('\\', '/') : path).Split('/');
        var escaped = string.Join('/', parts.Select(part => part is [_, ':'] ? part : Uri.EscapeDataString(part)));
        return escaped switch
        {
            ['/', '/', ..] => $"file:{escaped}",
            ['/', ..] => $"file://{escaped}",
            _ => $"file:///{escaped}",
        };
    }

    [GeneratedRegex("^file:(?://(?<host>[^/]*))?(?<path>/.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex FileUri();
}
