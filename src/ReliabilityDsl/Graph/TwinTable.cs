using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Graph;

/// <summary>The nodes of one builder, found by what they do. Looking for one allocates nothing.</summary>
/// <remarks>
/// The buckets hold only numbers, and the nodes are listed in the order that they came. So the garbage collector need not search a
/// table of millions for the few nodes that are new.
/// </remarks>
internal sealed class TwinTable
{
    private const ulong GoldenRatioBits = 0x9E3779B97F4A7C15;

    // So many low bits of an operand's serial number are added to the hash unmixed. What a loop makes of nodes that are near each other
    // then falls on one page of a large table, and most of a search's time is the wait for a far page.
    private const int NearBits = 5;
    private const int NearMask = (1 << NearBits) - 1;

    // The entries of a bucket are chained, and counted from 1 so that 0 ends a chain.
    private int[] buckets = new int[2 * GraphWalk.SmallGraph];
    private Entry[] entries = new Entry[GraphWalk.SmallGraph];
    private int count;

    // The hash of the last search.
    private int sought;

    // The last node, if it was made just then. Nothing here has it as an operand, so what does needs no search.
    private Node? unused;

    /// <summary>The node that does this; null if there is none, and then <see cref="AddSought"/> takes one.</summary>
    public Node? Find(Op op, ReadOnlySpan<Node> operands, double value, double rounding, object? payload)
    {
        var hash = sought = HashOf(op, operands, value, rounding, payload);
        if (operands.Length > 0 && (operands[0] == unused || operands[^1] == unused))
            return null;
        for (var place = buckets[hash & (buckets.Length - 1)]; place > 0; place = entries[place - 1].Next)
        {
            ref var entry = ref entries[place - 1];
            if (entry.Hash == hash && entry.Node.Does(op, operands, value, rounding, payload))
                return entry.Node;
        }

        return null;
    }

    /// <summary>Adds the node that was last looked for in vain.</summary>
    public void AddSought(Node node, bool isNew)
    {
        unused = isNew ? node : null;
        if (count == entries.Length)
            Grow();
        entries[count].Node = node;
        entries[count].Hash = sought;
        Chain(count++);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int HashOf(Op op, ReadOnlySpan<Node> operands, double value, double rounding, object? payload)
    {
        // Whole numbers are near each other in the same way.
        var near = Math.Floor(value) == value && Math.Abs(value) < int.MaxValue ? (int)value & NearMask : 0;
        var hash = Mixed((ulong)op + (BitConverter.DoubleToUInt64Bits(rounding) >> 40), BitConverter.DoubleToUInt64Bits(value - near));
        foreach (var operand in operands)
        {
            hash = (hash * GoldenRatioBits) + (uint)(operands.Length <= 2 ? operand.Serial >> NearBits : operand.Serial);
            near = (near << NearBits) + (operand.Serial & NearMask);
        }

        if (op == Op.Dot)
        {
            var weights = (double[])payload!;
            hash = Mixed(Mixed(hash, BitConverter.DoubleToUInt64Bits(weights[0])), BitConverter.DoubleToUInt64Bits(weights[^1]));
        }
        else if (payload is not null)
        {
            hash = Mixed(hash, (uint)payload.GetHashCode());
        }

        return (int)(Mixed(hash, 0) >> 32) + near;

        static ulong Mixed(ulong hash, ulong part) => ((hash + part) ^ ((hash + part) >> 32)) * GoldenRatioBits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Chain(int place)
    {
        ref var bucket = ref buckets[entries[place].Hash & (buckets.Length - 1)];
        entries[place].Next = bucket;
        bucket = place + 1;
    }

    private void Grow()
    {
        var longer = new Entry[4 * count];
        Array.Copy(entries, longer, count);
        entries = longer;
        buckets = new int[2 * longer.Length];
        for (var place = 0; place < count; place++)
            Chain(place);
    }

    private struct Entry
    {
        public Node Node;
        public int Hash;
        public int Next;
    }
}
