using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Simd;

/// <summary>Work that is written for any type of lanes.</summary>
internal interface ILaneJob
{
    void Run<TV>()
        where TV : unmanaged, ILanes<TV>;
}

/// <summary>Everything that works on whole columns, on one instruction set. All paths give the same bits.</summary>
internal abstract class VectorPath(string name)
{
    /// <summary>The widest path that this processor has.</summary>
    /// <remarks>The runtime calls 512-bit vectors "not accelerated" where they lower the clock, but they still win there.</remarks>
    public static VectorPath Best { get; } = Avx512F.IsSupported ? Avx512() : Avx2.IsSupported && Fma.IsSupported ? Avx256() : Portable();

    /// <summary>Every path that this processor has, widest first.</summary>
    public static IEnumerable<VectorPath> Supported
    {
        get
        {
            yield return Best;
            if (Avx512F.IsSupported)
                yield return Avx256();
            if (Avx2.IsSupported && Fma.IsSupported)
                yield return Portable();
        }
    }

    /// <summary>Whether an operation is so cheap that reading and writing its columns would be most of its cost.</summary>
    public static bool Fuses(Op op) => op is Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate or Op.Abs or Op.Sqrt
        or Op.Floor or Op.Ceiling or Op.Sign or Op.Min or Op.Max or Op.Any or Op.All or Op.Scale or Op.Select;

    /// <summary>Any operation but a leaf, a sum or a call.</summary>
    public abstract ColumnOperation Operation(Op op);

    /// <summary>The table of a map or a staircase of a standard normal, which lives as long as the function does.</summary>
    /// <param name="function">The map or the staircase.</param>
    /// <param name="keepsEveryBit">Whether to use the full degree, for samples that are found again in a journal by their digits.</param>
    public abstract ColumnOperation Table(GraphFunction function, bool keepsEveryBit = false);

    public abstract void Sums(Columns columns, SumMatrix matrix, int count);

    public abstract void Run(ILaneJob job);

    public abstract Kernel Compile(KernelLine[] lines);

    /// <inheritdoc cref="Generator{TV}.FillUniforms"/>
    public abstract bool FillUniforms(Span<ulong> state, Span<double> values);

    /// <inheritdoc cref="Generator{TV}.ToNormals"/>
    public abstract void ToNormals(Span<double> values);

    /// <summary>How many values are below zero, and how many are NaN.</summary>
    public abstract (int Negative, int Undefined) Count(ReadOnlySpan<double> values);

    public override string ToString() => name;

    private static VectorPath<Lanes<Vector512<double>, Avx512Set>> Avx512() => new("AVX-512");

    private static VectorPath<Lanes<Vector256<double>, Avx2Set>> Avx256() => new("AVX2");

    private static VectorPath<Lanes<Vector128<double>, PortableSet>> Portable() => new("portable");
}
