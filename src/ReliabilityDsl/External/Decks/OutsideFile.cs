using ReliabilityDsl.Files;

namespace ReliabilityDsl.External.Decks;

/// <summary>A file that the command names by its full path. The program reads it where it is, so it may be of any size.</summary>
/// <param name="Path">Its full path.</param>
/// <param name="Id">The digest of its bytes.</param>
/// <param name="Modified">When it was last written, as of that digest.</param>
internal sealed record OutsideFile(string Path, string Id, DateTime Modified)
{
    public bool HasChanged => Target(Path) is not { Exists: true } file || file.LastWriteTimeUtc != Modified;

    /// <summary>Null for what has no content to go by: a folder, a device, a pipe, or a file that is missing, empty or forbidden.</summary>
    public static OutsideFile? At(string path)
    {
        if (IsStream(path) || Target(path) is not { Exists: true, Length: > 0 } file)
            return null;
        try
        {
            using var stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return new OutsideFile(path, Digest.Of(stream), file.LastWriteTimeUtc);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    // These lead to our own streams, which are not the program's.
    private static bool IsStream(string path) =>
        path.StartsWith("/dev/std", StringComparison.Ordinal)
        || path.StartsWith("/dev/fd/", StringComparison.Ordinal)
        || path.StartsWith("/proc/", StringComparison.Ordinal);

    private static FileInfo? Target(string path)
    {
        try
        {
            return new FileInfo(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
