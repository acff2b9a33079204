namespace ReliabilityDsl.Matrices;

/// <summary>The places of a square matrix that are not constant zeros. Entry k stands at (Rows[k], Columns[k]), counted from 0.</summary>
internal sealed class SparsePattern(int size, int[] rows, int[] columns)
{
    public int Size => size;

    public int[] Rows => rows;

    public int[] Columns => columns;

    public int Count => rows.Length;

    /// <summary>The same entries, in the same order, as those of the transposed matrix.</summary>
    public SparsePattern Transposed
    {
        get => field ??= new(size, columns, rows) { Transposed = this };
        private init;
    }

    /// <summary>The entries of each row.</summary>
    public int[][] EntriesByRow => field ??= GroupByRow();

    public Elimination Elimination => field ??= new(this);

    /// <summary>The whole matrix, by rows.</summary>
    public T[][] Dense<T>(IReadOnlyList<T> entries, T zero)
    {
        T[][] matrix = [.. Enumerable.Range(0, size).Select(_ => Enumerable.Repeat(zero, size).ToArray())];
        for (var entry = 0; entry < Count; entry++)
            matrix[rows[entry]][columns[entry]] = entries[entry];
        return matrix;
    }

    public override bool Equals(object? obj) => obj is SparsePattern other && (ReferenceEquals(this, other)
        || (size == other.Size && rows.AsSpan().SequenceEqual(other.Rows) && columns.AsSpan().SequenceEqual(other.Columns)));

    public override int GetHashCode() => HashCode.Combine(size, Count);

    private int[][] GroupByRow()
    {
        var entries = Enumerable.Range(0, Count).ToLookup(entry => rows[entry]);
        return [.. Enumerable.Range(0, size).Select(row => entries[row].ToArray())];
    }
}
