using System.Formats.Tar;
using System.Globalization;

namespace ReliabilityDsl.Files;

/// <summary>What a path leads to, however it is spelt.</summary>
/// <param name="RealPath">The full path with every link followed, those among its folders too.</param>
/// <param name="Descriptor">The number of the open file that it stands for, as /dev/stdout does for 1.</param>
internal sealed record Destination(string RealPath, int? Descriptor)
{
    // Linux's own limit; a longer chain is a loop.
    private const int MostLinks = 40;

    /// <summary>Whether it is a device, a pipe or an open descriptor, which is written to and must never be replaced.</summary>
    public bool IsStream => Descriptor is not null || IsDeviceOrPipe(RealPath);

    /// <summary>The folder that holds it.</summary>
    public string Folder => Path.GetDirectoryName(RealPath) ?? RealPath;

    /// <exception cref="IOException">Its links form a loop.</exception>
    public static Destination Of(string path)
    {
        var links = 0;
        return Follow(Path.GetFullPath(path), ref links);
    }

    public bool IsSame(Destination other) => string.Equals(
        RealPath, other.RealPath, OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    // A link's target is relative to the real folder of the link, so the folders are resolved first.
    private static Destination Follow(string path, ref int links)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
            return new(path, null);
        var folder = Follow(parent, ref links).RealPath;
        var name = Path.GetFileName(path);
        var here = Path.GetFullPath(Path.Join(folder, name));
        var descriptor = DescriptorAt(folder, name);
        if (new FileInfo(here).LinkTarget is not { } target)
            return new(here, descriptor);
        if (++links > MostLinks)
            throw new IOException("its links form a loop.");
        var end = Follow(Path.Combine(folder, target), ref links);
        return end with { Descriptor = descriptor ?? end.Descriptor };
    }

    private static int? DescriptorAt(string folder, string name)
    {
        var listsOwn = folder == "/dev/fd" || folder == string.Create(CultureInfo.InvariantCulture, $"/proc/{Environment.ProcessId}/fd");
        return listsOwn && int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    // Opening a pipe to find out would wait for its reader, or end that reader's input. The tar writer is the one public part of
    // .NET that tells a file's type without opening it. Devices and pipes have no length, so it is never given a file with content.
    private static bool IsDeviceOrPipe(string path)
    {
        if (OperatingSystem.IsWindows())
            return path.StartsWith(@"\\.\", StringComparison.Ordinal);
        if (new FileInfo(path) is not { Exists: true, Length: 0 })
            return false;
        using var archive = new MemoryStream();
        try
        {
            using var writer = new TarWriter(archive, TarEntryFormat.Gnu, leaveOpen: true);
            writer.WriteEntry(path, "entry");
        }
        catch (UnauthorizedAccessException)
        {
            // Only a regular file is opened.
            return false;
        }

        archive.Position = 0;
        using var reader = new TarReader(archive);
        return reader.GetNextEntry()?.EntryType is TarEntryType.Fifo or TarEntryType.CharacterDevice or TarEntryType.BlockDevice;
    }
}
