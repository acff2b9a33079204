using System.Security.Cryptography;

namespace ReliabilityDsl.Files;

/// <summary>A file that a run depends on.</summary>
/// <param name="Name">As the script or the user wrote it.</param>
/// <param name="FullPath">Where it is.</param>
/// <param name="Content">Its bytes as they were read; null if it could not be read, or was read a piece at a time.</param>
internal sealed record FileRead(string Name, string FullPath, byte[]? Content)
{
    /// <summary>The hash of all its bytes; null if it could not be read.</summary>
    public byte[]? Sha256
    {
        get => field ?? (Content is null ? null : SHA256.HashData(Content));
        init;
    }
}
