using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>Chooses the step for each group of a <see cref="BlockSchedule"/>.</summary>
internal sealed class StepWriter(ColumnAllocator columns, bool drawsInputs, bool feedsPrograms, VectorPath path)
{
    private readonly HashSet<Node> discrete = [];

    public List<BlockStep> Steps { get; } = [];

    public List<KernelShape> Shapes { get; } = [];

    public void Write(Node[] group)
    {
        foreach (var member in group)
        {
            if (HasAtoms(member))
                discrete.Add(member);
        }

        var node = group[0];
        if (node.Op == Op.Input)
            WriteInput(node);
        else if (node.Op == Op.Dot)
            WriteSums(group);
        else if (node.Joint is { } joint)
            WriteJointCall(joint, group);
        else if (node.Op == Op.Call)
            WriteCall(node);
        else if (group.Length > 1)
            WriteRun(group);
        else if (discrete.Contains(node) && !VectorPath.Fuses(node.Op))
            Steps.Add(new OperationStep(new ScalarOperation(node.Op), Place(node)));
        else
            Steps.Add(new OperationStep(path.Operation(node.Op), Place(node)));
    }

    /// <summary>A node's column; a constant is spread over a new one.</summary>
    public int ColumnOf(Node node)
    {
        if (!node.IsConstant)
            return columns[node];
        var column = columns.Take();
        Steps.Add(new ConstantStep(node.Value, column));
        return column;
    }

    /// <summary>
    /// Whether single values of a node can have a probability of their own. The last bit then decides ties such as 2^n ≥ 8, so its
    /// functions are left to the scalar code.
    /// </summary>
    private bool HasAtoms(Node node) => node.Op switch
    {
        Op.Input => false,
        Op.Floor or Op.Ceiling or Op.Sign => true,
        Op.Call when node.Function.IsStaircase => true,
        Op.Min or Op.Max => IsDiscrete(node[0]) || IsDiscrete(node[1]),
        Op.Select => IsDiscrete(node[1]) || IsDiscrete(node[2]),
        _ => IsDiscrete(node[0]) && Array.TrueForAll(node.Operands, IsDiscrete),
    };

    private bool IsDiscrete(Node node) => node.IsConstant ? !double.IsNaN(node.Value) : discrete.Contains(node);

    private void WriteInput(Node node)
    {
        columns[node] = drawsInputs ? columns.Take() : node.Index;
        if (drawsInputs)
            Steps.Add(new DrawStep(node.Index, columns[node]));
    }

    private void WriteSums(Node[] rows)
    {
        var terms = Array.ConvertAll(rows[^1].Operands, ColumnOf);
        var results = Array.ConvertAll(rows, row => columns[row] = columns.Take());
        Steps.Add(new SumStep(path, new SumMatrix(terms, Array.ConvertAll(rows, row => row.Weights), results)));
        foreach (var row in rows)
            columns.Release(row);
    }

    private void WriteCall(Node node)
    {
        var function = node.Function;
        if ((function.IsMapOfStandardNormal || function.IsStaircase) && !function.IsExpensive)
        {
            Steps.Add(new OperationStep(path.Table(function, feedsPrograms), Place(node)));
            return;
        }

        var operands = Array.ConvertAll(node.Operands, ColumnOf);
        Steps.Add(new CallStep(function, operands, columns[node] = columns.Take()));
        columns.Release(node);
        for (var i = 0; i < operands.Length; i++)
        {
            if (node[i].IsConstant)
                columns.Free(operands[i]);
        }
    }

    private void WriteJointCall(MultiFunction function, Node[] group)
    {
        var call = group[0];
        var operands = Array.ConvertAll(call.Operands, operand => columns[operand]);
        int[] results = [.. Enumerable.Range(0, function.ResultCount).Select(_ => columns.Take())];
        Steps.Add(new JointCallStep(function, path, operands, results));
        columns.Release(call);
        var unused = results.ToHashSet();
        foreach (var result in group.Skip(1))
        {
            columns[result] = results[result.Picked!.Value];
            unused.Remove(columns[result]);
        }

        foreach (var column in results.Where(unused.Contains))
            columns.Free(column);
    }

    private void WriteRun(Node[] run)
    {
        var kernel = new KernelWriter(path);
        foreach (var node in run)
            kernel.Apply(node.Op, Place(node));
        foreach (var node in run)
        {
            if (columns.IsWanted(node))
                kernel.Store(columns[node]);
        }

        Steps.Add(kernel.Finish(out var shape));
        Shapes.Add(shape);
    }

    private ColumnCall Place(Node node)
    {
        var call = new ColumnCall(columns[node] = columns.Take(), Operand(0), Operand(1), Operand(2));
        columns.Release(node);
        return call;

        int Operand(int index) => columns[node[index < node.Operands.Length ? index : 0]];
    }
}
