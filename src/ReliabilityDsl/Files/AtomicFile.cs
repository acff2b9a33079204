using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ReliabilityDsl.Files;

/// <summary>Writes a file whole or not at all: a crash leaves what was there before. Devices and pipes are just written to.</summary>
internal static class AtomicFile
{
    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(new UTF8Encoding(false).GetBytes(text)));

    public static void Write(string path, Action<Stream> write)
    {
        var target = Destination.Of(path);
        if (target.Descriptor is { } descriptor)
        {
            WriteToOpenFile(descriptor, write);
        }
        else if (target.IsStream)
        {
            using var device = new FileStream(target.RealPath, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
        }
        else
        {
            Replace(target, write);
        }
    }

    /// <summary>A path in that folder that no file has.</summary>
    public static string TemporaryIn(string folder) => Path.Join(folder, ".reldsl-" + Path.GetRandomFileName());

    // Opening it again by name would start at the beginning of a file that the shell is appending to.
    private static void WriteToOpenFile(int descriptor, Action<Stream> write)
    {
        using var stream = descriptor switch
        {
            1 => Console.OpenStandardOutput(),
            2 => Console.OpenStandardError(),
            _ => new FileStream(new SafeFileHandle(descriptor, ownsHandle: false), FileAccess.Write, bufferSize: 0),
        };
        write(stream);

        // A FileStream keeps a position of its own, and moves the descriptor's there when it is asked for its handle.
        _ = (stream as FileStream)?.SafeFileHandle;
    }

    private static void Replace(Destination target, Action<Stream> write)
    {
        var temporary = TemporaryIn(target.Folder);
        var exists = File.Exists(target.RealPath);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (exists && !OperatingSystem.IsWindows())
            options.UnixCreateMode = File.GetUnixFileMode(target.RealPath);
        try
        {
            using (var stream = new FileStream(temporary, options))
            {
                // The umask may have taken bits from the mode that it was made with.
                if (!OperatingSystem.IsWindows() && options.UnixCreateMode is { } mode && File.GetUnixFileMode(temporary) != mode)
                    File.SetUnixFileMode(temporary, mode);
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            // On Windows it is Replace that carries the access list over.
            if (exists && OperatingSystem.IsWindows())
                File.Replace(temporary, target.RealPath, null, ignoreMetadataErrors: true);
            else
                File.Move(temporary, target.RealPath, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }
}
