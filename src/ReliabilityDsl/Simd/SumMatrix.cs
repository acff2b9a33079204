namespace ReliabilityDsl.Simd;

/// <summary>
/// Weighted sums of the same columns, such as the rows of a Cholesky factor. The weights are laid out in the order that they are
/// read: a tile of six rows at a time, term by term, the shorter rows of a tile filled up with zeros.
/// </summary>
internal sealed class SumMatrix
{
    /// <summary>The rows that are summed together. At two registers each, their sums fit in the 16 registers of AVX2.</summary>
    public const int TileRows = 6;

    /// <param name="terms">The columns to add.</param>
    /// <param name="rows">The weights of each sum, which has as many of the first terms as it has weights. Shortest first.</param>
    /// <param name="results">The column of each sum.</param>
    public SumMatrix(int[] terms, double[][] rows, int[] results)
    {
        Terms = terms;
        Rows = rows;
        Results = results;
        TileLengths = new int[((rows.Length - 1) / TileRows) + 1];
        var size = 0;
        for (var tile = 0; tile < TileLengths.Length; tile++)
        {
            TileLengths[tile] = rows[FirstRow(tile) + TileRows - 1].Length;
            size += TileRows * TileLengths[tile];
        }

        Weights = new double[size];
        for (int tile = 0, start = 0; tile < TileLengths.Length; start += TileRows * TileLengths[tile++])
        {
            for (var row = Math.Max(0, FirstRow(tile)); row < FirstRow(tile + 1); row++)
            {
                for (var term = 0; term < rows[row].Length; term++)
                    Weights[start + (term * TileRows) + row - FirstRow(tile)] = rows[row][term];
            }
        }
    }

    public int[] Terms { get; }

    public double[][] Rows { get; }

    public int[] Results { get; }

    public int[] TileLengths { get; }

    public double[] Weights { get; }

    /// <summary>The tile with rows missing is the first, where they are shortest, so its first row may be negative.</summary>
    public int FirstRow(int tile) => Rows.Length - ((TileLengths.Length - tile) * TileRows);
}
