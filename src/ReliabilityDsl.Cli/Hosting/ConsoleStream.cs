namespace ReliabilityDsl.Cli;

/// <summary>
/// Standard output or error, which drops what is written if the caller has closed it, as .NET does for a pipe whose reader has gone.
/// The run goes on, writes its files and keeps its exit code. A full disk is still an error.
/// </summary>
internal sealed class ConsoleStream(Stream inner) : Stream
{
    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Write(byte[] buffer, int offset, int count)
    {
        try
        {
            inner.Write(buffer, offset, count);
        }
        catch (UnauthorizedAccessException)
        {
            // This is how .NET reports a descriptor that is not open for writing.
        }
    }

    public override void Flush() => inner.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
