using ReliabilityDsl.Text;

namespace ReliabilityDsl.Files;

/// <summary>Where a run gets its scripts and data from.</summary>
internal interface IFileSource
{
    /// <summary>Reads a file whole, or throws the script error that says why it cannot.</summary>
    /// <param name="name">The path as it was written.</param>
    /// <param name="span">Where; the path is relative to that script, or without one to the working directory.</param>
    /// <param name="mostBytes">The size past which it is refused.</param>
    /// <param name="record">Gains an entry, also for a file that could not be read.</param>
    /// <param name="cancellation">Ends a wait on a pipe.</param>
    FileRead Read(string name, SourceSpan span, long mostBytes, List<FileRead> record, CancellationToken cancellation = default);

    /// <summary>The same for a file that is to be read a piece at a time.</summary>
    StreamedFile Open(string name, SourceSpan span, long mostBytes, List<FileRead> record, CancellationToken cancellation = default)
    {
        var file = Read(name, span, mostBytes, record, cancellation);
        return new(name, file.FullPath, () => new MemoryStream(file.Content!, writable: false));
    }
}
