using ReliabilityDsl.Compilation.Blocks;

namespace ReliabilityDsl.Sampling;

/// <summary>
/// The standard normal coordinates of one block of samples, each from a stream of its own. So a coordinate's draws depend neither
/// on the graph nor on the order in which it asks for them, and two subjects of the same variables see the same samples.
/// </summary>
internal sealed class CoordinateStreams(long seed, int dimension) : IColumnSource
{
    private readonly RandomStream?[] streams = new RandomStream?[dimension];
    private readonly long[] blockOfStream = new long[dimension];

    /// <summary>The block being drawn. A coordinate starts on it when next asked for.</summary>
    public long Block { get; set; }

    /// <summary>One sample, drawn again.</summary>
    public static double[] Point(long seed, int dimension, long block, int index)
    {
        var point = new double[dimension];
        var column = new double[index + 1];
        var stream = new RandomStream(seed);
        for (var coordinate = 0; coordinate < dimension; coordinate++)
        {
            stream.Restart(seed, coordinate, block);
            stream.FillNormals(column);
            point[coordinate] = column[index];
        }

        return point;
    }

    public void Fill(int input, Span<double> column)
    {
        if (streams[input] is not { } stream)
            stream = streams[input] = new RandomStream(seed, input, Block);
        else if (blockOfStream[input] != Block)
            stream.Restart(seed, input, Block);
        blockOfStream[input] = Block;
        stream.FillNormals(column);
    }
}
