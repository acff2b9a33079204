using System.Runtime.InteropServices;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>Gathers a run of cheap operations into a <see cref="FusedStep"/>.</summary>
internal sealed class KernelWriter(VectorPath path)
{
    private readonly List<OperationStep> passes = [];
    private readonly List<KernelLine> lines = [];
    private readonly List<int> slots = [];
    private readonly Dictionary<int, int> lineOfOperand = [];

    public void Apply(Op op, ColumnCall call)
    {
        passes.Add(new OperationStep(path.Operation(op), call));
        var line = new KernelLine(KernelAction.Apply, op, Read(call.A), Read(call.B), Read(call.C));
        lineOfOperand[call.Result] = lines.Count;
        lines.Add(line);
    }

    /// <summary>Writes out a column that is wanted after the run.</summary>
    public void Store(int column) => lines.Add(new KernelLine(KernelAction.Store, default, Slot(column), Read(column)));

    public FusedStep Finish(out KernelShape shape) =>
        new([.. passes], shape = KernelShape.Of(path, CollectionsMarshal.AsSpan(lines)), [.. slots]);

    private byte Read(int operand)
    {
        if (lineOfOperand.TryAdd(operand, lines.Count))
            lines.Add(new KernelLine(operand < 0 ? KernelAction.Constant : KernelAction.Load, default, Slot(operand)));
        return checked((byte)lineOfOperand[operand]);
    }

    private byte Slot(int operand)
    {
        slots.Add(operand);
        return checked((byte)(slots.Count - 1));
    }
}
