using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Sampling;

/// <summary>
/// One fixed sample of independent standard normals, for checks that use the same points every time. Any thread may use it.
/// </summary>
/// <remarks>
/// The first coordinates are kept once they are made, so a small problem pays for them once. They are made one at a time, by
/// inversion, which spares a short run the compiling of the vector generator.
/// </remarks>
internal static class FixedNormals
{
    public const int BlockPoints = 256;
    public const int Blocks = 64;

    // These take 2 MB at most.
    private const int KeptCoordinates = 16;

    private const long Seed = 1;

    private static readonly double[]?[] Kept = new double[KeptCoordinates * Blocks][];

    /// <summary>Writes one block of points, a column of <paramref name="length"/> numbers for each coordinate in turn.</summary>
    public static void Fill(int block, int length, Span<double> columns)
    {
        var kept = Math.Min(KeptCoordinates, columns.Length / length);
        for (var coordinate = 0; coordinate < kept; coordinate++)
        {
            var index = (block * KeptCoordinates) + coordinate;
            var column = Kept[index] ??= Column(index);
            column.AsSpan(0, length).CopyTo(columns[(coordinate * length)..]);
        }

        if (kept * length < columns.Length)
            new RandomStream(Seed, 0, block).FillNormals(columns[(kept * length)..]);
    }

    private static double[] Column(int index)
    {
        var column = new double[BlockPoints];
        for (var i = 0; i < column.Length; i++)
            column[i] = StandardNormal.Quantile(SplitMix.ToUniform(SplitMix.At(Seed, (ulong)((index * BlockPoints) + i))));
        return column;
    }
}
