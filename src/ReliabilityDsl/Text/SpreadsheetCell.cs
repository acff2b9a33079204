namespace ReliabilityDsl.Text;

/// <summary>Users' text in a CSV file that a spreadsheet will open.</summary>
internal static class SpreadsheetCell
{
    // Excel holds 32,767 characters in a cell.
    private const int LongestCell = 32_000;

    /// <summary>Text on one line, which a spreadsheet will not take for a formula.</summary>
    public static string AsText(string text)
    {
        var line = string.Concat(text.Take(LongestCell).Select(letter => char.IsControl(letter) ? ' ' : letter)).Trim();
        return line is ['=' or '+' or '-' or '@', ..] ? "'" + line : line;
    }
}
