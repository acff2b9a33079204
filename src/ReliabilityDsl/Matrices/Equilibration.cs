namespace ReliabilityDsl.Matrices;

/// <summary>Powers of two for the rows and the columns of a matrix that take the scale of its units out of the choice of pivots.</summary>
/// <remarks>
/// Of all ways to pick one entry from each row and column, the one with the largest product is the same in any units. It solves an
/// assignment problem with the costs −log₂|entry|, here by shortest augmenting paths. The problem's dual variables are the scales:
/// they make the picked entries 1 in size, and no other larger.
/// </remarks>
internal sealed class Equilibration
{
    private const int Unmatched = -1;

    private readonly SparsePattern pattern;
    private readonly double[] costs;
    private readonly double[] rowDuals;
    private readonly double[] columnDuals;
    private readonly int[] rowOfColumn;
    private readonly int[] columnOfRow;
    private readonly double[] distances;
    private readonly int[] reachedFrom;
    private readonly PriorityQueue<int, double> queue = new();

    private Equilibration(SparsePattern pattern, ReadOnlySpan<double> entries)
    {
        this.pattern = pattern;
        costs = new double[pattern.Count];
        for (var entry = 0; entry < costs.Length; entry++)
            costs[entry] = entries[entry] == 0 ? double.PositiveInfinity : -Math.ILogB(entries[entry]);
        rowDuals = new double[pattern.Size];
        columnDuals = new double[pattern.Size];
        distances = new double[pattern.Size];
        reachedFrom = new int[pattern.Size];
        rowOfColumn = [.. Enumerable.Repeat(Unmatched, pattern.Size)];
        columnOfRow = [.. rowOfColumn];
    }

    /// <summary>The scales of finite entries; null where the zeros alone make the matrix singular.</summary>
    public static Equilibration? Of(SparsePattern pattern, ReadOnlySpan<double> entries)
    {
        var scales = new Equilibration(pattern, entries);
        return Enumerable.Range(0, pattern.Size).All(scales.Match) ? scales : null;
    }

    public int RowExponent(int row) => (int)rowDuals[row];

    public int ColumnExponent(int column) => (int)columnDuals[column];

    // Dijkstra's search from a new row for the nearest column that has no row yet. Only its first steps may have negative lengths.
    private bool Match(int newRow)
    {
        Array.Fill(distances, double.PositiveInfinity);
        queue.Clear();
        var passed = new List<int>();
        Reach(newRow, 0);
        while (queue.TryDequeue(out var column, out var distance))
        {
            if (distance > distances[column])
                continue;
            if (rowOfColumn[column] == Unmatched)
            {
                rowDuals[newRow] = distance;
                Augment(column, passed);
                return true;
            }

            passed.Add(column);
            Reach(rowOfColumn[column], distance);
        }

        return false;
    }

    private void Reach(int row, double distanceOfRow)
    {
        foreach (var entry in pattern.EntriesByRow[row])
        {
            var column = pattern.Columns[entry];
            var distance = distanceOfRow + costs[entry] - rowDuals[row] - columnDuals[column];
            if (distance >= distances[column])
                continue;
            distances[column] = distance;
            reachedFrom[column] = row;
            queue.Enqueue(column, distance);
        }
    }

    private void Augment(int freeColumn, List<int> passed)
    {
        foreach (var column in passed)
        {
            var gain = distances[freeColumn] - distances[column];
            columnDuals[column] -= gain;
            rowDuals[rowOfColumn[column]] += gain;
        }

        for (var column = freeColumn; column != Unmatched;)
        {
            var row = reachedFrom[column];
            var givenUp = columnOfRow[row];
            rowOfColumn[column] = row;
            columnOfRow[row] = column;
            column = givenUp;
        }
    }
}
