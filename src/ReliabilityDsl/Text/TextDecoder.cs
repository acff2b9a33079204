using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace ReliabilityDsl.Text;

/// <summary>Turns a file's bytes into text, whichever way an editor or a spreadsheet saved it.</summary>
internal static class TextDecoder
{
    private const int HeadBytes = 4096;
    private const int PieceBytes = 16_384;

    /// <summary>UTF-8, UTF-16 or (with a byte-order mark) UTF-32; anything else is read as Windows-1252. The mark is dropped.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var (wide, mark) = Detect(bytes);
        var encoding = wide ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : new Windows1252());
        return encoding.GetString(bytes[mark..]);
    }

    /// <summary>Whether the bytes are in one of Unicode's encodings, so that reading them is no guess.</summary>
    public static bool IsUnicode(ReadOnlySpan<byte> bytes) => Detect(bytes).Wide is not null || Utf8.IsValid(bytes);

    /// <summary>A way to open the same text any number of times, for a file too large to hold.</summary>
    /// <param name="open">Gives a new stream at the start of the file, which can seek.</param>
    public static Func<TextReader> Opener(Func<Stream> open)
    {
        using var content = open();
        var head = new byte[HeadBytes];
        var (wide, mark) = Detect(head.AsSpan(0, content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)));
        content.Position = 0;
        var encoding = wide ?? (IsUtf8(content) ? Encoding.UTF8 : new Windows1252());
        return () =>
        {
            var text = open();
            text.Position = mark;
            return new StreamReader(text, encoding, detectEncodingFromByteOrderMarks: false, PieceBytes);
        };
    }

    // No encoding for 8-bit text, where only the whole file tells.
    private static (Encoding? Wide, int MarkLength) Detect(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (null, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        _ => (UnmarkedUtf16(bytes), 0),
    };

    private static bool IsUtf8(Stream content)
    {
        var bytes = new byte[PieceBytes];
        var chars = new char[PieceBytes];

        // The bytes of a character that the end of a piece cut in two
        var carried = 0;
        while (content.Read(bytes.AsSpan(carried)) is > 0 and var count)
        {
            var piece = bytes.AsSpan(0, carried + count);
            var status = Utf8.ToUtf16(piece, chars, out var decoded, out _, replaceInvalidSequences: false, isFinalBlock: false);
            if (status == OperationStatus.InvalidData)
                return false;
            piece[decoded..].CopyTo(bytes);
            carried = piece.Length - decoded;
        }

        return carried == 0;
    }

    // Digits, spaces and Latin letters have a zero high byte in UTF-16, and 8-bit text has no zeros at all.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        var head = bytes[..Math.Min(bytes.Length, HeadBytes)];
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
