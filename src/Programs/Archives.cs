using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;

namespace ReliabilityDsl.Programs;

/// <summary>A zip file for Windows, a tar file for the others, and the checksums of both.</summary>
internal static class Archives
{
    private const UnixFileMode Readable = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.OtherRead;
    private const UnixFileMode Executable = Readable | UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static void Write(Platform platform)
    {
        var unfinished = platform.Folder + ".part";
        using (var archive = File.Create(unfinished))
        {
            if (platform.IsWindows)
                ZipFile.CreateFromDirectory(platform.Folder, archive, CompressionLevel.Optimal, includeBaseDirectory: true);
            else
                WriteTar(platform, archive);
        }

        File.Move(unfinished, platform.Archive, overwrite: true);
    }

    /// <summary>For every archive of this version that is there, as <c>sha256sum --check</c> reads them.</summary>
    public static void WriteChecksums()
    {
        var lines = from name in Platform.Names
                    let archive = new Platform(name).Archive
                    where File.Exists(archive)
                    select $"{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(archive)))}  {Path.GetFileName(archive)}\n";
        File.WriteAllText(Path.Join(Repository.Output, "SHA256SUMS"), string.Concat(lines));
    }

    // The modes are stated, since files that were made on Windows have none.
    private static void WriteTar(Platform platform, Stream archive)
    {
        using var compressed = new GZipStream(archive, CompressionLevel.Optimal);
        using var tar = new TarWriter(compressed);
        foreach (var file in Directory.GetFiles(platform.Folder).Order(StringComparer.Ordinal))
        {
            var name = Path.GetFileName(file);
            using var content = File.OpenRead(file);
            tar.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, $"{Path.GetFileName(platform.Folder)}/{name}")
            {
                Mode = name == platform.Program ? Executable : Readable,
                DataStream = content,
            });
        }
    }
}
