using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>A graph as steps over numbered columns.</summary>
internal sealed class BlockPlan
{
    public BlockPlan(IReadOnlyList<Node> outputs, int inputCount, bool drawsInputs, VectorPath path)
    {
        var schedule = new BlockSchedule(outputs);
        if (schedule.Nodes.Exists(node => node.Op == Op.Symbol || (node.Op == Op.Input && node.Index >= inputCount)))
            throw new ArgumentException("The graph has a leaf that is neither a constant nor one of the inputs.", nameof(outputs));
        InputColumns = drawsInputs ? 0 : inputCount;
        var columns = new ColumnAllocator(schedule, InputColumns);
        var feedsPrograms = schedule.Nodes.Exists(node => node.Op == Op.Call && node.Function.IsExpensive);
        var writer = new StepWriter(columns, drawsInputs, feedsPrograms, path);
        foreach (var group in schedule.Groups)
            writer.Write(group);
        Outputs = new int[outputs.Count];
        for (var i = 0; i < Outputs.Length; i++)
            Outputs[i] = writer.ColumnOf(schedule.Outputs[i]);
        Steps = [.. writer.Steps];
        Shapes = [.. writer.Shapes];
        Constants = [.. columns.Constants];
        ColumnCount = columns.Count;
    }

    public BlockStep[] Steps { get; }

    /// <summary>The shape of each fused step.</summary>
    public KernelShape[] Shapes { get; }

    public double[] Constants { get; }

    /// <summary>The column of each output.</summary>
    public int[] Outputs { get; }

    /// <summary>How many columns, counted from the first, the caller fills.</summary>
    public int InputColumns { get; }

    public int ColumnCount { get; }
}
