using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>
/// Orders a graph into groups that are one step each: a run of cheap operations, the rows of a matrix, a joint call followed by those
/// of its results that are used, or one other node.
/// </summary>
internal sealed class BlockSchedule
{
    // Longer runs spill out of the registers, hold more columns at once, and pass the size up to which the runtime inlines.
    private const int LongestRun = 32;

    private readonly HashSet<Node> placed = [];
    private readonly List<Node> run = [];
    private int runLength;

    public BlockSchedule(IReadOnlyList<Node> outputs)
    {
        var nodes = GraphWalk.InOrder(outputs);
        var matrices = Lowering.Matrices(nodes);
        if (Lowering.Rewritten(outputs, nodes, matrices) is { } rewritten)
        {
            outputs = rewritten;
            nodes = GraphWalk.InOrder(rewritten);
        }

        Outputs = outputs;
        Nodes = nodes;
        var results = nodes.Where(node => node.Picked is not null).ToLookup(node => node[0]);
        foreach (var node in nodes)
        {
            if (node.IsConstant || node.Picked is not null || placed.Contains(node))
                continue;
            if (VectorPath.Fuses(node.Op))
                Defer(node);
            else if (matrices.TryGetValue(node, out var rows))
                PlaceMatrix(rows);
            else
                Place(node, results[node]);
        }

        EndRun();
    }

    public IReadOnlyList<Node> Outputs { get; }

    /// <summary>Every node, each after its operands.</summary>
    public List<Node> Nodes { get; }

    public List<Node[]> Groups { get; } = [];

    // Cheap operations wait until something else needs one of them, which makes their runs longer.
    private void Defer(Node node)
    {
        run.Add(node);
        runLength += node.Op is Op.Any or Op.All ? 3 : node.Op is Op.Select or Op.Sign or Op.Scale ? 2 : 1;
        if (runLength >= LongestRun)
            EndRun();
    }

    private void Place(Node node, params IEnumerable<Node> results)
    {
        if (Array.Exists(node.Operands, run.Contains))
            EndRun();
        if (node.Op == Op.Input)
            placed.Add(node);
        Groups.Add([node, .. results]);
    }

    private void PlaceMatrix(Node[] rows)
    {
        foreach (var input in rows[^1].Operands)
        {
            if (!placed.Contains(input))
                Place(input);
        }

        placed.UnionWith(rows);
        Groups.Add(rows);
    }

    private void EndRun()
    {
        if (run.Count > 0)
            Groups.Add([.. run]);
        run.Clear();
        runLength = 0;
    }
}
