using System.Text;

namespace ReliabilityDsl.Text;

/// <summary>
/// Reads Windows-1252, which is Latin-1 but for 32 bytes. The runtime's own comes with every other code page, and that would be a
/// tenth of the playground's download.
/// </summary>
internal sealed class Windows1252 : Encoding
{
    private const int FirstSpecial = 0x80;
    private const string Special =
        "\u20AC\u0081\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\u008D\u017D\u008F" +
        "\u0090\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\u009D\u017E\u0178";

    public override int GetCharCount(byte[] bytes, int index, int count) => count;

    public override int GetMaxCharCount(int byteCount) => byteCount;

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex)
    {
        for (var i = 0; i < byteCount; i++)
        {
            var code = bytes[byteIndex + i];
            var isSpecial = code >= FirstSpecial && code < FirstSpecial + Special.Length;
            chars[charIndex + i] = isSpecial ? Special[code - FirstSpecial] : (char)code;
        }

        return byteCount;
    }

    // Nothing is written in it.
    public override int GetByteCount(char[] chars, int index, int count) => throw new NotSupportedException();

    public override int GetMaxByteCount(int charCount) => throw new NotSupportedException();

    public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex) =>
        throw new NotSupportedException();
}
