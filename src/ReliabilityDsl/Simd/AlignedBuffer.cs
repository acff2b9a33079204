using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Simd;

/// <summary>Doubles that never move and start on a cache line. The pointer is good for as long as the buffer is reachable.</summary>
internal readonly unsafe struct AlignedBuffer
{
    private const int LineBytes = 64;

    private readonly double[] array;
    private readonly int offset;

    public AlignedBuffer(int length)
    {
        array = GC.AllocateArray<double>(length + (LineBytes / sizeof(double)), pinned: true);
        var first = (double*)Unsafe.AsPointer(ref array[0]);
        offset = (int)(-(nint)first & (LineBytes - 1)) / sizeof(double);
        Start = first + offset;
    }

    public double* Start { get; }

    public Span<double> Span(int start, int length) => new(array, offset + start, length);

    public Memory<double> Memory(int start, int length) => new(array, offset + start, length);
}
