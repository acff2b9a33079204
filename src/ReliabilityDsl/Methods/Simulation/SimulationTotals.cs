namespace ReliabilityDsl.Methods.Simulation;

/// <summary>
/// What the blocks of a simulation add up to, taken in order. The first are held back until there are enough to cut cells by.
/// </summary>
internal sealed class SimulationTotals(int quantities)
{
    /// <summary>Up to this many samples, quantiles are exact order statistics.</summary>
    public const int FirstSample = 32_768;

    private readonly List<DrawnBlock> held = [];
    private volatile RankCells[]? cells;

    public long Samples { get; private set; }

    /// <summary>The same, with the draws that evidence ruled out.</summary>
    public long Draws { get; private set; }

    public RunningMoments Moments { get; } = new(quantities);

    public (long Block, int Sample, int Quantity)? FirstUndefined { get; private set; }

    /// <summary>The cells of each quantity, once they have been cut. Any thread may ask.</summary>
    public RankCells[]? Cells => cells;

    public void Add(DrawnBlock block)
    {
        Draws += block.Draws;
        if (block.Samples == 0)
            return;
        Samples += block.Samples;
        Moments.Add(block.Moments);
        if (block.FirstUndefined is var (sample, quantity))
            FirstUndefined ??= (block.Number, sample, quantity);
        if (cells is not null)
        {
            Count(block, cells);
            return;
        }

        held.Add(block);
        if (Samples >= FirstSample)
            Cut();
    }

    /// <summary>The cells, cut now if they have not been.</summary>
    public RankCells[] Cut()
    {
        if (cells is not null)
            return cells;
        RankCells[] cut = [.. Enumerable.Range(0, quantities).Select(i => new RankCells(HeldValues(i)))];
        held.ForEach(block => Count(block, cut));
        held.Clear();
        return cells = cut;
    }

    private static void Count(DrawnBlock block, RankCells[] cells)
    {
        if (block.Places is null)
            block.Locate(cells);
        for (var i = 0; i < cells.Length; i++)
            cells[i].Add(block.Values[i].AsSpan(0, block.Defined), block.Places![i]);
        block.Dispose();
    }

    private double[] HeldValues(int quantity)
    {
        var values = new double[Moments.Count];
        var filled = 0;
        foreach (var block in held)
        {
            Array.Copy(block.Values[quantity], 0, values, filled, block.Defined);
            filled += block.Defined;
        }

        return values;
    }
}
