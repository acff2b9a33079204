using System.Text;
using System.Text.Unicode;

namespace ReliabilityDsl.Text;

/// <summary>Turns a file's bytes into text, whichever way an editor or a spreadsheet saved it.</summary>
internal static class TextDecoder
{
    /// <summary>UTF-8, UTF-16 or (with a byte-order mark) UTF-32; anything else is read as Windows-1252. The mark is dropped.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, .. var rest] => EightBit(rest),
        [0xFF, 0xFE, 0, 0, .. var rest] => Encoding.UTF32.GetString(rest),
        [0, 0, 0xFE, 0xFF, .. var rest] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(rest),
        [0xFF, 0xFE, .. var rest] => Encoding.Unicode.GetString(rest),
        [0xFE, 0xFF, .. var rest] => Encoding.BigEndianUnicode.GetString(rest),
        _ => UnmarkedUtf16(bytes)?.GetString(bytes) ?? EightBit(bytes),
    };

    private static string EightBit(ReadOnlySpan<byte> bytes) => Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Windows1252(bytes);

    // A method of its own, so that the code pages are loaded only for a file that needs them.
    private static string Windows1252(ReadOnlySpan<byte> bytes) => CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);

    // Digits, spaces and Latin letters have a zero high byte in UTF-16, and 8-bit text has no zeros at all.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        var head = bytes[..Math.Min(bytes.Length, 4096)];
        int even = 0, odd = 0;
        for (var i = 0; i + 1 < head.Length; i += 2)
        {
            even += head[i] == 0 ? 1 : 0;
            odd += head[i + 1] == 0 ? 1 : 0;
        }

        var enough = head.Length / 16;
        return odd > enough && odd > 8 * even ? Encoding.Unicode : even > enough && even > 8 * odd ? Encoding.BigEndianUnicode : null;
    }
}
