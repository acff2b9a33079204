namespace ReliabilityDsl.Data;

/// <summary>Gathers cells into rows. In the body of a table it makes strings only of the cells that will be looked at.</summary>
/// <param name="lastWholeLine">Rows down to this line are kept whole, as is any behind #.</param>
/// <param name="wanted">The columns kept in later rows, besides the first filled cell. Such a row is valid only until the next.</param>
internal sealed class RowBuilder(int lastWholeLine = int.MaxValue, params int[] wanted)
{
    private const string Unread = "…";

    private readonly List<string> cells = [];
    private string[] shared = [];
    private int used;

    public void Add(int line, ReadOnlySpan<char> cell, bool isQuoted = false)
    {
        if (cell.IsEmpty)
        {
            cells.Add("");
            return;
        }

        var isKept = line <= lastWholeLine || used == 0 || cells[0].StartsWith('#') || Array.IndexOf(wanted, cells.Count) >= 0;
        var text = isKept ? cell.ToString() : Unread;
        cells.Add(isQuoted ? text.Replace("\"\"", "\"", StringComparison.Ordinal) : text);
        used = cells.Count;
    }

    public CsvRow Finish(int line, bool hasOpenQuote = false)
    {
        if (line <= lastWholeLine + 1L || shared.Length != used)
            shared = new string[used];
        cells.CopyTo(0, shared, 0, used);
        var row = new CsvRow(line, shared, cells.Count, hasOpenQuote);
        cells.Clear();
        used = 0;
        return row;
    }
}
