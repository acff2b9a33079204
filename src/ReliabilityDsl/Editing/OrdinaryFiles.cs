using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Files;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing;

/// <summary>The disk without its pipes and devices. Opening one may wait for ever, or take bytes that were meant for the run.</summary>
internal sealed class OrdinaryFiles : IFileSource
{
    public static OrdinaryFiles Instance { get; } = new();

    public FileRead Read(string name, SourceSpan span, long mostBytes, List<FileRead> record, CancellationToken cancellation = default)
    {
        RequireOrdinary(name, span, record);
        return DiskFiles.Instance.Read(name, span, mostBytes, record, cancellation);
    }

    public StreamedFile Open(string name, SourceSpan span, long mostBytes, List<FileRead> record, CancellationToken cancellation = default)
    {
        RequireOrdinary(name, span, record);
        return DiskFiles.Instance.Open(name, span, mostBytes, record, cancellation);
    }

    // A warning that is thrown gives up its statement as an error does.
    private static void RequireOrdinary(string name, SourceSpan span, List<FileRead> record)
    {
        var path = DiskFiles.Locate(name, span);
        if (!MayBeSpecial(path))
            return;
        record.Add(new FileRead(name, path, null));
        throw new ScriptException(DiskFiles.NotOpened(name, span));
    }

    private static bool MayBeSpecial(string path)
    {
        try
        {
            var isWindowsDevice = path.StartsWith(@"\\.\", StringComparison.Ordinal);
            return isWindowsDevice || (File.Exists(path) && DiskFiles.MayWait(path));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Such as a loop of links, which reading will report.
            return false;
        }
    }
}
