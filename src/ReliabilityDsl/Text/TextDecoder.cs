using System.Text;
using System.Text.Unicode;

namespace ReliabilityDsl.Text;

/// <summary>Turns a file's bytes into text, whichever way an editor or a spreadsheet saved it.</summary>
internal static class TextDecoder
{
    /// <summary>UTF-8, UTF-16 or (with a byte-order mark) UTF-32; anything else is read as Windows-1252. The mark is dropped.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var (encoding, mark) = Detect(bytes);
        return encoding.GetString(bytes[mark..]);
    }

    /// <summary>The same text a piece at a time, for a file too large to hold twice.</summary>
    public static TextReader Open(byte[] bytes)
    {
        var (encoding, mark) = Detect(bytes);
        return new StreamReader(new MemoryStream(bytes, mark, bytes.Length - mark), encoding, detectEncodingFromByteOrderMarks: false);
    }

    private static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, .. var rest] => (EightBit(rest), 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        _ => (UnmarkedUtf16(bytes) ?? EightBit(bytes), 0),
    };

    private static Encoding EightBit(ReadOnlySpan<byte> bytes) => Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252();

    // A method of its own, so that the code pages are loaded only for a file that needs them.
    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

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
