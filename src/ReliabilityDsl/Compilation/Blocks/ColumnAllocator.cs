using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Compilation.Blocks;

/// <summary>Gives each node a column from when it is computed until its last use, and then hands that column on.</summary>
internal sealed class ColumnAllocator
{
    private readonly NodeMap<Tenancy> tenancies;
    private readonly List<int> free = [];
    private readonly int reserved;

    /// <param name="schedule">The nodes, and the outputs, whose columns are never handed on.</param>
    /// <param name="reserved">How many columns are kept for the caller's inputs.</param>
    public ColumnAllocator(BlockSchedule schedule, int reserved)
    {
        Count = this.reserved = reserved;
        tenancies = new(schedule.Nodes.Count);
        foreach (var node in schedule.Nodes)
        {
            var tenancy = tenancies[node] = new Tenancy();
            if (node.IsConstant)
            {
                tenancy.Operand = ~Constants.Count;
                Constants.Add(node.Value);
            }

            foreach (var operand in node.Operands)
                tenancies[operand].Uses++;
        }

        foreach (var output in schedule.Outputs)
            tenancies[output].Uses++;
    }

    public int Count { get; private set; }

    public List<double> Constants { get; } = [];

    /// <summary>A node's column, or the complement of its place among the constants.</summary>
    public int this[Node node]
    {
        get => tenancies[node].Operand;
        set => tenancies[node].Operand = value;
    }

    public bool IsWanted(Node node) => tenancies[node].Uses > 0;

    /// <summary>The column most recently freed, which is the likeliest to be in the cache.</summary>
    public int Take()
    {
        if (free.Count == 0)
            return Count++;
        var column = free[^1];
        free.RemoveAt(free.Count - 1);
        return column;
    }

    public void Free(int column) => free.Add(column);

    /// <summary>Notes that a node has read its operands.</summary>
    public void Release(Node node)
    {
        foreach (var operand in node.Operands)
        {
            var tenancy = tenancies[operand];
            if (--tenancy.Uses == 0 && tenancy.Operand >= reserved)
                Free(tenancy.Operand);
        }
    }

    private sealed class Tenancy
    {
        public int Operand { get; set; }

        public int Uses { get; set; }
    }
}
