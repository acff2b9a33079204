using System.Text;
using ReliabilityDsl.Files;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing;

/// <summary>The texts that an editor holds, by full path, in front of the files that are saved.</summary>
internal sealed class OpenBuffers(IReadOnlyDictionary<string, string> texts, IFileSource saved) : IFileSource
{
    /// <summary>Tells whether two full paths are those of one file.</summary>
    public static StringComparer Paths { get; } = OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    public FileRead Read(string name, SourceSpan span, long mostBytes, List<FileRead> record, CancellationToken cancellation = default) =>
        Held(name, span, record) ?? saved.Read(name, span, mostBytes, record, cancellation);

    public StreamedFile Open(
        string name, SourceSpan span, long mostBytes, List<FileRead> record, CancellationToken cancellation = default) =>
        Held(name, span, record) is { } file
            ? new(name, file.FullPath, () => new MemoryStream(file.Content!, writable: false))
            : saved.Open(name, span, mostBytes, record, cancellation);

    // The byte order mark settles the encoding. Decoding takes it off again, and leaves one that the text itself has.
    private FileRead? Held(string name, SourceSpan span, List<FileRead> record)
    {
        var path = DiskFiles.Locate(name, span);
        if (!texts.TryGetValue(path, out var text))
            return null;
        record.Add(new FileRead(name, path, Encoding.UTF8.GetBytes('\uFEFF' + text)));
        return record[^1];
    }
}
