namespace ReliabilityDsl.Data;

/// <summary>What stands around each value of a column: the label beside it, the other cells, and an empty row above.</summary>
internal sealed class RowPlaces(int position)
{
    // Something sets a row apart only if no more than this share of the rows above have it too.
    private const double Seldom = 0.1;

    // Room for two rows of statistics beside eight observations.
    private const double NearlyAll = 0.8;

    // The labels of this many rows that differ from the row above are kept for messages.
    private const int MostLabels = 100;

    private readonly List<Place> places = [];
    private readonly Queue<(int Row, string Text)> labels = [];

    private enum Label : byte
    {
        None,

        /// <summary>A year, a date or a specimen's number, such as S12.</summary>
        Key,

        /// <summary>Words with digits, such as "Jan 2020" or "5% fractile".</summary>
        Mixed,
        Words,
    }

    /// <summary>The column that labels the one at <paramref name="position"/>.</summary>
    public static int LabelColumn(int position) => position == 0 ? 1 : 0;

    /// <summary>Notes the next row that has a number in the column.</summary>
    public void Add(CsvRow row, bool followsGap)
    {
        var text = row[LabelColumn(position)];
        var number = CellNumber.Of(text);
        var beside = RoundedValue.Of(text, number.With(number.Mark ?? '.'));
        var filled = row.Cells.Length - row.Cells.AsSpan().Count("");
        var place = new Place(beside, KindOf(text, number.IsNumber), followsGap, filled);
        if (places.Count == 0 || place.Label != places[^1].Label)
            labels.Enqueue((places.Count, text));
        if (labels.Count > MostLabels)
            labels.Dequeue();
        places.Add(place);
    }

    /// <summary>The label of a row as a number.</summary>
    public RoundedValue Beside(int row) => places[row].Beside;

    /// <summary>The rows that differ from the row above in a way that few above them do, and so could start a footer.</summary>
    public IEnumerable<int> Breaks()
    {
        var gaps = 0;
        var otherLabels = 0;
        var shorter = 0;
        for (var row = 1; row < places.Count; row++)
        {
            var place = places[row];
            var hasOtherLabel = place.Label != places[0].Label;
            var isShorter = place.Filled < places[0].Filled;
            var few = Seldom * row;
            if ((place.FollowsGap && gaps <= few)
                || (hasOtherLabel && place.Label != places[row - 1].Label && otherLabels <= few)
                || (isShorter && place.Filled < places[row - 1].Filled && shorter <= few))
                yield return row;
            gaps += place.FollowsGap ? 1 : 0;
            otherLabels += hasOtherLabel ? 1 : 0;
            shorter += isShorter ? 1 : 0;
        }
    }

    /// <summary>The label of this row, if from here on most rows have words where those above have a year or a number.</summary>
    public string? WordsInPlaceOfKeys(int start)
    {
        var usual = places[0].Label;
        if (usual == Label.None || places[start].Label <= usual)
            return null;
        var keyed = places.Skip(start).Count(place => place.Label == usual);
        return 2 * keyed <= places.Count - start ? labels.FirstOrDefault(label => label.Row == start).Text : null;
    }

    /// <summary>A row anywhere in the table that has only words, where nearly all have a year or a number.</summary>
    public (int Row, string Text)? StrayLabel()
    {
        if (places.Count(place => place.Label == Label.Key) < NearlyAll * places.Count)
            return null;
        return labels.FirstOrDefault(label => places[label.Row].Label == Label.Words) is { Text: not null } stray ? stray : null;
    }

    /// <summary>Whether the row has a date or a name with a number, or a number that carries on a rising or falling run.</summary>
    public bool ContinuesKeys(int row)
    {
        if (places[row].Label is not (Label.Key or Label.Mixed) || places[row].Label != places[row - 1].Label)
            return false;
        if (double.IsNaN(Beside(row).Value))
            return true;

        // Five values in order are one chance in sixty for a column of measurements.
        const int Run = 4;
        var steps = Enumerable.Range(0, Math.Min(Run, row))
            .Select(back => Beside(row - back).Value - Beside(row - back - 1).Value)
            .ToList();
        return steps.TrueForAll(step => step > 0) || steps.TrueForAll(step => step < 0);
    }

    private static Label KindOf(string text, bool isNumber)
    {
        if (text.Length == 0)
            return Label.None;
        if (!text.AsSpan().ContainsAnyInRange('0', '9'))
            return Label.Words;
        for (var i = 1; i < text.Length && !isNumber; i++)
        {
            if (char.IsLetter(text[i - 1]) && char.IsLetter(text[i]))
                return Label.Mixed;
        }

        return text.Contains('%') ? Label.Mixed : Label.Key;
    }

    private readonly record struct Place(RoundedValue Beside, Label Label, bool FollowsGap, int Filled);
}
