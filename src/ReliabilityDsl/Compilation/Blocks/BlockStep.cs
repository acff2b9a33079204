using System.Buffers;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>One pass of a <see cref="BlockPlan"/> over its columns. Steps are shared between threads.</summary>
internal abstract class BlockStep
{
    public abstract void Run(Columns columns, int count, IColumnSource? source);
}

internal sealed class DrawStep(int input, int result) : BlockStep
{
    public override void Run(Columns columns, int count, IColumnSource? source) => source!.Fill(input, columns[result][..count]);
}

internal sealed class ConstantStep(double value, int result) : BlockStep
{
    public override void Run(Columns columns, int count, IColumnSource? source) => columns[result][..count].Fill(value);
}

internal sealed class OperationStep(ColumnOperation operation, ColumnCall call) : BlockStep
{
    public override void Run(Columns columns, int count, IColumnSource? source) => operation.Run(columns, call, count);
}

internal sealed class SumStep(VectorPath path, SumMatrix matrix) : BlockStep
{
    public override void Run(Columns columns, int count, IColumnSource? source) => path.Sums(columns, matrix, count);
}

/// <summary>A function of the graph's own, on exactly the samples that were asked for.</summary>
internal sealed class CallStep(GraphFunction function, int[] operands, int result) : BlockStep
{
    public override void Run(Columns columns, int count, IColumnSource? source)
    {
        if (function is IBlockFunction block)
            OnBlock(block, columns, count);
        else
            LaneByLane(columns, count);
    }

    private void OnBlock(IBlockFunction block, Columns columns, int count)
    {
        var arguments = ArrayPool<ReadOnlyMemory<double>>.Shared.Rent(operands.Length);
        for (var i = 0; i < operands.Length; i++)
            arguments[i] = columns.Memory(operands[i])[..count];
        block.Evaluate(arguments.AsSpan(0, operands.Length), columns[result][..count]);
        ArrayPool<ReadOnlyMemory<double>>.Shared.Return(arguments, clearArray: true);
    }

    private void LaneByLane(Columns columns, int count)
    {
        var arguments = operands.Length <= 64 ? stackalloc double[operands.Length] : new double[operands.Length];
        var results = columns[result];
        for (var lane = 0; lane < count; lane++)
        {
            for (var i = 0; i < operands.Length; i++)
                arguments[i] = columns.At(operands[i], lane);
            results[lane] = function.Evaluate(arguments);
        }
    }
}

/// <summary>A run of cheap operations: a pass for each at first, and one fused loop once its shape has been compiled.</summary>
internal sealed class FusedStep(OperationStep[] passes, KernelShape shape, int[] slots) : BlockStep
{
    public override void Run(Columns columns, int count, IColumnSource? source)
    {
        if (shape.Kernel is { } kernel)
        {
            kernel(columns, slots, count);
            return;
        }

        foreach (var pass in passes)
            pass.Run(columns, count, source);
    }
}
