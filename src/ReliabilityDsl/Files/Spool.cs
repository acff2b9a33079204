using System.Buffers;
using Microsoft.Win32.SafeHandles;

namespace ReliabilityDsl.Files;

/// <summary>
/// Keeps bytes that come only once, as a pipe's do, so that they can be read again: in memory while they are few, and then in a
/// private temporary file that goes when this object does.
/// </summary>
internal sealed class Spool
{
    public const int MostInMemory = 1 << 20;

    private readonly ArrayBufferWriter<byte> pending = new();
    private SafeFileHandle? file;
    private long written;
    private bool hasNoFolder;

    public long Length => written + pending.WrittenCount;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        pending.Write(bytes);
        if (pending.WrittenCount > MostInMemory && !hasNoFolder)
            Flush();
    }

    /// <summary>A new stream over all that was written.</summary>
    public Stream Open()
    {
        if (file is null)
            return new MemoryStream(pending.WrittenSpan.ToArray(), writable: false);
        Flush();
        return new FileView(file, written, closesFile: false);
    }

    private void Flush()
    {
        file ??= TemporaryFile();
        hasNoFolder = file is null;
        if (file is null)
            return;
        RandomAccess.Write(file, pending.WrittenSpan, written);
        written += pending.WrittenCount;
        pending.ResetWrittenCount();
    }

    // Deleted at once, so that nothing is left however the process ends. Null where there is no folder to write to.
    private static SafeFileHandle? TemporaryFile()
    {
        try
        {
            var path = Path.GetTempFileName();
            var handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
            File.Delete(path);
            return handle;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
