using System.Buffers;

namespace ReliabilityDsl.Methods.Simulation;

/// <summary>One block of a simulation, with all that its own thread can do already done. Its arrays are borrowed.</summary>
internal sealed class DrawnBlock(long number, int quantities, int samples) : IDisposable
{
    // Each sample's place among the draws, where only some were kept.
    private List<int>? drawnAs;

    public long Number => number;

    /// <summary>How many draws its samples were kept from.</summary>
    public int Draws { get; private init; } = samples;

    public int Samples { get; } = samples;

    /// <summary>How many samples are left in <see cref="Values"/>: those where every quantity is a number.</summary>
    public int Defined { get; private set; } = samples;

    /// <summary>A column for each quantity, in its own unit.</summary>
    public double[][] Values { get; } = Borrow<double>(quantities, samples);

    /// <summary>The cell of each value, once there are cells.</summary>
    public int[][]? Places { get; private set; }

    public RunningMoments Moments { get; private set; } = null!;

    /// <summary>The first sample that was left out, and a quantity that was undefined in it.</summary>
    public (int Sample, int Quantity)? FirstUndefined { get; private set; }

    /// <summary>Its lines of the file of draws.</summary>
    public DrawLines? Lines { get; init; }

    /// <summary>Gives up this block for one with just some of its samples.</summary>
    public DrawnBlock Keeping(List<int> kept)
    {
        var block = new DrawnBlock(number, Values.Length, kept.Count) { Lines = Lines, Draws = Draws, drawnAs = kept };
        foreach (var (from, to) in Values.Zip(block.Values))
        {
            for (var i = 0; i < kept.Count; i++)
                to[i] = from[kept[i]];
        }

        Dispose();
        return block;
    }

    public void Summarise()
    {
        if (Array.Exists(Values, column => Simd.VectorPath.Best.Count(column.AsSpan(0, Samples)).Undefined > 0))
            DropUndefined();
        var copies = Borrow<double>(Values.Length, Samples);
        for (var i = 0; i < Values.Length; i++)
            Array.Copy(Values[i], copies[i], Defined);
        Moments = RunningMoments.Of(copies, Defined);
        GiveBack(copies);
    }

    public void Locate(RankCells[] cells)
    {
        Places = Borrow<int>(Values.Length, Samples);
        for (var i = 0; i < Values.Length; i++)
            cells[i].Locate(Values[i].AsSpan(0, Defined), Places[i]);
    }

    public void Dispose()
    {
        GiveBack(Values);
        GiveBack(Places ?? []);
    }

    private static T[][] Borrow<T>(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => ArrayPool<T>.Shared.Rent(length))];

    private static void GiveBack<T>(T[][] arrays) => Array.ForEach(arrays, array => ArrayPool<T>.Shared.Return(array));

    private void DropUndefined()
    {
        Defined = 0;
        for (var sample = 0; sample < Samples; sample++)
        {
            var culprit = 0;
            for (; culprit < Values.Length && !double.IsNaN(Values[culprit][sample]); culprit++)
                Values[culprit][Defined] = Values[culprit][sample];
            if (culprit == Values.Length)
                Defined++;
            else
                FirstUndefined ??= (drawnAs?[sample] ?? sample, culprit);
        }
    }
}
