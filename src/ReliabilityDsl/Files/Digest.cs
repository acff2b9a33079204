using System.Security.Cryptography;
using System.Text;

namespace ReliabilityDsl.Files;

/// <summary>Short names for content. Stored files hold them, so how they are made must never change.</summary>
internal static class Digest
{
    /// <summary>The first 80 bits of the SHA-256, in hexadecimal.</summary>
    public static string Of(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content), 0, 10);

    public static string Of(Stream content) => Convert.ToHexStringLower(SHA256.HashData(content), 0, 10);

    public static string Of(FileRead file) => Convert.ToHexStringLower(file.Sha256 ?? SHA256.HashData([]), 0, 10);

    public static string Of(IEnumerable<string> parts) => Of(Encoding.UTF8.GetBytes(string.Join('\0', parts)).AsSpan());
}
