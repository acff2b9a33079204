using System.Buffers;
using System.Runtime.CompilerServices;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;
using static ReliabilityDsl.Simd.JitHints;
using NarrowLanes = ReliabilityDsl.Simd.Lanes<System.Runtime.Intrinsics.Vector128<double>, ReliabilityDsl.Simd.PortableSet>;

namespace ReliabilityDsl.Matrices;

/// <summary>
/// A function with several results that is written once, for a vector of samples. One point is a vector of equal lanes, so it gives
/// the same bits as a block does. The function works in an array of vectors, whose first places are its arguments and then its results.
/// </summary>
internal abstract unsafe class LaneFunction : MultiFunction, IColumnFunction
{
    private const int CacheLineBytes = 64;

    /// <summary>How many vectors it needs besides its arguments and results.</summary>
    protected abstract int ScratchCount { get; }

    public override void Evaluate(ReadOnlySpan<double> arguments, Span<double> results)
    {
        if (!TryPoint<NarrowLanes>(arguments, results))
            EvaluateAlone(arguments, results);
    }

    public void Evaluate(VectorPath path, Columns columns, int[] operands, int[] results, int count) =>
        path.Run(new Block(this, columns, operands, results, count));

    /// <summary>Writes the results. Returns a bit for each lane that is left to <see cref="EvaluateAlone"/>.</summary>
    protected abstract uint EvaluateLanes<TV>(TV* arguments, TV* results, TV* scratch)
        where TV : unmanaged, ILanes<TV>;

    /// <summary>For a sample that cannot keep in step with the others. By default it is undefined.</summary>
    protected virtual void EvaluateAlone(ReadOnlySpan<double> arguments, Span<double> results) => results.Fill(double.NaN);

    private static TV* Aligned<TV>(double* start)
        where TV : unmanaged => (TV*)(((nint)start + CacheLineBytes - 1) & -CacheLineBytes);

    private double[] Rent<TV>(int argumentCount)
        where TV : unmanaged, ILanes<TV> =>
        ArrayPool<double>.Shared.Rent(((argumentCount + ResultCount + ScratchCount) * TV.Count) + (CacheLineBytes / sizeof(double)));

    private bool TryPoint<TV>(ReadOnlySpan<double> arguments, Span<double> results)
        where TV : unmanaged, ILanes<TV>
    {
        var memory = Rent<TV>(arguments.Length);
        uint left;
        fixed (double* start = memory)
        {
            var inputs = Aligned<TV>(start);
            var outputs = inputs + arguments.Length;
            for (var i = 0; i < arguments.Length; i++)
                new Span<double>(inputs + i, TV.Count).Fill(arguments[i]);
            left = EvaluateLanes(inputs, outputs, outputs + results.Length);
            for (var i = 0; i < results.Length; i++)
                results[i] = *(double*)(outputs + i);
        }

        ArrayPool<double>.Shared.Return(memory);
        return left == 0;
    }

    private sealed class Block(LaneFunction function, Columns columns, int[] operands, int[] results, int count) : ILaneJob
    {
        [MethodImpl(Hot)]
        public void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            var memory = function.Rent<TV>(operands.Length);
            fixed (double* start = memory)
            {
                var inputs = Aligned<TV>(start);
                var outputs = inputs + operands.Length;
                for (var first = 0; first < count; first += TV.Count)
                {
                    for (var i = 0; i < operands.Length; i++)
                        inputs[i] = operands[i] < 0 ? columns.Constant(operands[i]) : TV.Load(columns.Start(operands[i]) + first);
                    var left = function.EvaluateLanes(inputs, outputs, outputs + results.Length);
                    for (var i = 0; i < results.Length; i++)
                        TV.Store(columns.Start(results[i]) + first, outputs[i]);
                    for (var lane = first; left != 0 && lane < count; lane++, left >>= 1)
                    {
                        if ((left & 1) != 0)
                            RunAlone(lane);
                    }
                }
            }

            ArrayPool<double>.Shared.Return(memory);
        }

        private void RunAlone(int lane)
        {
            var values = new double[results.Length];
            function.EvaluateAlone(Array.ConvertAll(operands, operand => columns.At(operand, lane)), values);
            for (var i = 0; i < values.Length; i++)
                columns[results[i]][lane] = values[i];
        }
    }
}
