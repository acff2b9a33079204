namespace ReliabilityDsl.Reporting;

/// <summary>Keeps a script's text from acting on whatever displays it.</summary>
internal static class Visible
{
    /// <summary>The text with a sign in place of each character that moves the cursor, reverses the writing or is illegal in XML.</summary>
    public static string Text(string text)
    {
        char[]? cleaned = null;
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
                i++;
            else if (IsHidden(text[i]))
                (cleaned ??= text.ToCharArray())[i] = text[i] < ' ' ? (char)('␀' + text[i]) : '\uFFFD';
        }

        return cleaned is null ? text : new string(cleaned);
    }

    private static bool IsHidden(char c) =>
        (char.IsControl(c) && c is not ('\n' or '\t')) || char.IsSurrogate(c)
        || c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE';
}
