using Microsoft.Win32.SafeHandles;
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

    public FileRead Read(string name, SourceSpan span, long mostBytes, List<FileRead> record, CancellationToken cancellation = default)
    {
        var file = Use(name, span, record, Whole, cancellation);
        return record[^1] = file;

        FileRead Whole(string path, FileStream stream)
        {
            using var content = new MemoryStream(stream.CanSeek && stream.Length <= mostBytes ? (int)stream.Length : 0);
            if (!Copy(stream, content.Write, mostBytes, cancellation))
                throw TooLarge(name, span, mostBytes);

            // A file fills its buffer exactly, and a copy would double the memory that a large one takes.
            return new(name, path, content.Length == content.Capacity ? content.GetBuffer() : content.ToArray());
        }
    }

    public StreamedFile Open(string name, SourceSpan span, long mostBytes, List<FileRead> record, CancellationToken cancellation = default)
    {
        var file = Use(name, span, record, Streamed, cancellation);
        record[^1] = file.Record;
        return file;

        // A large file is read where it lies, up to its present length, so that a logger may go on adding to it.
        StreamedFile Streamed(string path, FileStream stream)
        {
            var length = stream.CanSeek ? stream.Length : 0;
            if (length > Spool.MostInMemory && length <= mostBytes)
                return new(name, path, () => new FileView(OpenHandle(path), length, closesFile: true));
            var spool = new Spool();
            return Copy(stream, spool.Write, mostBytes, cancellation) ? new(name, path, spool.Open) : throw TooLarge(name, span, mostBytes);
        }
    }

    public static ScriptException CannotRead(string name, SourceSpan span, string reason) =>
        Unreadable.Error(span, $"`{name}` cannot be read: {reason}", BackslashHint(name));

    /// <summary>The warning of an editor, which leaves alone whatever <see cref="MayWait"/>.</summary>
    public static Diagnostic NotOpened(string name, SourceSpan span) => Unreadable.Caution(
        span, $"`{name}` is empty, or a pipe or a device, so the editor does not read it.", "What depends on it is not checked.");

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

    private static T Use<T>(string name, SourceSpan span, List<FileRead> record, Func<string, FileStream, T> read, CancellationToken stop)
    {
        var path = Locate(name, span);
        record.Add(new FileRead(name, path, null));
        try
        {
            if (Directory.Exists(path))
                throw Unreadable.Error(span, $"`{name}` is a folder, not a file.");
            if (!stop.CanBeCanceled || !MayWait(path))
                return OpenAndRead();

            // Opening and reading a pipe wait in calls that cannot be cancelled, so a thread of their own is left to them.
            var reading = Task.Factory.StartNew(OpenAndRead, stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return reading.WaitAsync(stop).GetAwaiter().GetResult();
        }
        catch (Exception missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            throw Unreadable.Error(span, $"There is no file `{name}`.", BackslashHint(name) ?? Suggestion(name, path, span));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw CannotRead(name, span, failure.Message);
        }

        T OpenAndRead()
        {
            using var stream = new FileStream(OpenHandle(path), FileAccess.Read, bufferSize: 0);
            return read(path, stream);
        }
    }

    private static SafeFileHandle OpenHandle(string path) =>
        File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    /// <summary>Whether it may be a pipe or a device, which have no length. A browser has neither, nor any threads.</summary>
    public static bool MayWait(string path)
    {
        var file = new FileInfo(path);
        var target = file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true);
        return !OperatingSystem.IsBrowser() && target is not FileInfo { Exists: true, Length: > 0 };
    }

    // False if there is more than the limit.
    private static bool Copy(FileStream stream, Action<ReadOnlySpan<byte>> write, long mostBytes, CancellationToken stop)
    {
        if (stream.CanSeek && stream.Length > mostBytes)
            return false;
        var buffer = new byte[1 << 14];
        long total = 0;
        while (total <= mostBytes && stream.Read(buffer) is > 0 and var count)
        {
            if (!stream.CanSeek)
                stop.ThrowIfCancellationRequested();
            write(buffer.AsSpan(0, count));
            total += count;
        }

        return total <= mostBytes;
    }

    private static ScriptException TooLarge(string name, SourceSpan span, long mostBytes) =>
        Unreadable.Error(span, $"`{name}` is larger than the limit of {Words.Count(mostBytes)} bytes.");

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
