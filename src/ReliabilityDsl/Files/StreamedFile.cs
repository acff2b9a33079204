using System.Security.Cryptography;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Files;

/// <summary>A file that may be too large to hold. It can be read any number of times, and always gives the same bytes.</summary>
internal sealed class StreamedFile
{
    private readonly Func<Stream> open;

    /// <param name="name">As the script or the user wrote it.</param>
    /// <param name="fullPath">Where it is.</param>
    /// <param name="open">Gives a new stream at the start of the file, which can seek.</param>
    public StreamedFile(string name, string fullPath, Func<Stream> open)
    {
        this.open = open;
        Record = new FileRead(name, fullPath, null) { Sha256 = Hash() };
    }

    public FileRead Record { get; }

    /// <summary>What <paramref name="read"/> makes of the bytes, given a way to open them as often as it needs.</summary>
    /// <exception cref="Diagnostics.ScriptException">The file is no longer what was hashed.</exception>
    public T Read<T>(Func<Func<Stream>, T> read, SourceSpan span)
    {
        try
        {
            var result = read(open);
            var isUnchanged = Hash().SequenceEqual(Record.Sha256!);
            return isUnchanged ? result : throw DiskFiles.CannotRead(Record.Name, span, "It changed during the run.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw DiskFiles.CannotRead(Record.Name, span, failure.Message);
        }
    }

    private byte[] Hash()
    {
        using var content = open();
        return SHA256.HashData(content);
    }
}
