using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Files;

/// <summary>Reads the files that a run depends on from the file system.</summary>
internal sealed class DiskFiles : IFileSource
{
    private static readonly Code Unreadable = new(
        "unreadable-file",
        "The file is missing, may not be read, or is too large. A path in a script is relative to that script's folder.");

    public static DiskFiles Instance { get; } = new();

    public FileRead Read(string name, SourceSpan span, long mostBytes, List<FileRead> record)
    {
        var path = Locate(name, span);
        record.Add(new FileRead(name, path, null));
        try
        {
            if (Directory.Exists(path))
                throw Unreadable.Error(span, $"`{name}` is a folder, not a file.");
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            var content = ReadAtMost(stream, mostBytes)
                ?? throw Unreadable.Error(span, $"`{name}` is larger than the limit of {Words.Count(mostBytes)} bytes.");
            return record[^1] = new FileRead(name, path, content);
        }
        catch (Exception missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Unreadable.Error(span, $"There is no file `{name}`.", BackslashHint(name) ?? Suggestion(name, path, span));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Unreadable.Error(span, $"`{name}` cannot be read: {failure.Message}", BackslashHint(name));
        }
    }

    /// <summary>The full path. Backslashes part folders on every system, so that a script from Windows runs anywhere.</summary>
    public static string Locate(string name, SourceSpan span)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Contains('\0', StringComparison.Ordinal))
            throw Unreadable.Error(span, "This is not the name of a file.");
        return Path.GetFullPath(Path.Combine(span.Source?.Directory ?? "", span.Source is null ? name : name.Replace('\\', '/')));
    }

    /// <summary>Explains a path from Windows in which \t or \n was read as an escape; null if the path has neither.</summary>
    public static string? BackslashHint(string path) => path.AsSpan().ContainsAny('\t', '\n')
        ? """In a string \t is a tab and \n a new line. Write a path as @"C:\tools\new" or "C:/tools/new"."""
        : null;

    // A pipe or a device has no length to ask for.
    private static byte[]? ReadAtMost(FileStream stream, long mostBytes)
    {
        if (stream.CanSeek && stream.Length > mostBytes)
            return null;
        using var content = new MemoryStream(stream.CanSeek ? (int)stream.Length : 0);
        var buffer = new byte[1 << 14];
        for (int count; content.Length <= mostBytes && (count = stream.Read(buffer)) > 0;)
            content.Write(buffer, 0, count);
        if (content.Length > mostBytes)
            return null;

        // A file fills its buffer exactly, and a copy would double the memory that a large one takes.
        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }

    private static string? Suggestion(string name, string path, SourceSpan span)
    {
        var folder = Path.GetDirectoryName(path);
        var neighbours = Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(5_000).Select(file => Path.GetFileName(file)).ToList()
            : [];
        var wanted = Path.GetFileName(path);
        var meant = neighbours.Find(file => file.StartsWith(wanted + ".", StringComparison.Ordinal))
            ?? Spelling.Nearest(wanted, neighbours);
        return meant is not null && name.EndsWith(wanted, StringComparison.Ordinal) ? $"Did you mean `{name[..^wanted.Length]}{meant}`?"
            : span.Source is null ? null : "The path is relative to the script's folder.";
    }
}
