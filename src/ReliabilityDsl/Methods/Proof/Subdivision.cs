using ReliabilityDsl.Compilation;

namespace ReliabilityDsl.Methods.Proof;

/// <summary>
/// Branch and bound over standard normal space: the cell with the largest bound is split, again and again. Cells that are proved safe
/// are dropped, and no point lies in two of the others. One thread uses it.
/// </summary>
internal sealed class Subdivision(LimitState limitState, Measure measure)
{
    /// <summary>Of all the cells together. Each side takes some 40 bytes.</summary>
    public const int MostSides = 4_000_000;

    // A cell's other parts take as much memory as this many sides.
    private const int SidesOfOverhead = 6;

    // A long side is cut this far from where the cell's weight is centred. Nearly all of the weight then stays in one part, over which
    // the planes are far closer; halving would double the number of heavy cells with every coordinate.
    private const double TailStart = 2;

    private readonly PriorityQueue<JudgedCell, double> open = new();
    private readonly List<JudgedCell> failed = [];
    private readonly List<JudgedCell> indivisible = [];

    public CellJudge Judge { get; } = new(limitState, measure);

    /// <summary>The boxes that are proved to fail.</summary>
    public IReadOnlyList<JudgedCell> Failed => failed;

    /// <summary>The cells that are neither proved safe nor proved to fail.</summary>
    public IEnumerable<JudgedCell> Undecided => open.UnorderedItems.Select(item => item.Element).Concat(indivisible);

    /// <summary>The total of the bounds of the boxes that fail.</summary>
    public double FailedTotal { get; private set; }

    /// <summary>That of the undecided cells. The queue holds their bounds side by side, so no cell need be fetched from memory.</summary>
    public double UndecidedTotal =>
        open.UnorderedItems.Sum(item => Math.Exp(-item.Priority)) + indivisible.Sum(cell => Math.Exp(cell.Envelope.LogTotal));

    /// <summary>The undecided cell with the largest bound, of those that can still be split.</summary>
    public JudgedCell? Largest => open.TryPeek(out var cell, out _) ? cell : null;

    /// <summary>The undecided cells that no split would help.</summary>
    public IReadOnlyList<JudgedCell> Indivisible => indivisible;

    /// <summary>How many cells are kept.</summary>
    public int Count => open.Count + failed.Count + indivisible.Count;

    /// <summary>Whether there is memory for more cells.</summary>
    public bool HasRoom => (long)Count * (limitState.Dimension + SidesOfOverhead) < MostSides;

    /// <summary>Adds a cell that overlaps none of those added before.</summary>
    public void Add(Cell cell) => Add(cell, null);

    /// <summary>Replaces <see cref="Largest"/> by its two parts.</summary>
    public void SplitLargest()
    {
        var (cell, envelope) = Largest!;
        var largest = open.Dequeue();
        if (largest.NextCut is { } cut)
        {
            Add(cell.Where(cut), envelope);
            Add(cell.Where(cut.Opposite), envelope);
        }
        else if (largest.NextCoordinate is >= 0 and var i)
        {
            var at = SplitPoint(cell.Low[i], cell.High[i], envelope.Centre[i]);
            Add(cell.Below(i, at), envelope);
            Add(cell.Above(i, at), envelope);
        }
        else
        {
            indivisible.Add(largest);
        }
    }

    // Whole numbers and their halves, so that cells share their sides and what has been worked out for those.
    private static double SplitPoint(double low, double high, double centre)
    {
        var middle = Math.Round(centre);
        var longest = Math.Max(middle - low, high - middle);
        if (longest <= TailStart)
            return (low + high) / 2;
        return high - middle == longest ? middle + TailStart : middle - TailStart;
    }

    private void Add(Cell cell, Envelope? parent)
    {
        if (Judge.Judge(cell, parent) is not { } judged)
            return;
        FailedTotal += judged.Fails ? Math.Exp(judged.Envelope.LogTotal) : 0;
        if (judged.Fails)
            failed.Add(judged);
        else
            open.Enqueue(judged, -judged.Envelope.LogTotal);
    }
}
