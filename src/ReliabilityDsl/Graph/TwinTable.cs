using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Graph;

/// <summary>The nodes of one builder, found by what they do. Looking for one allocates nothing.</summary>
/// <remarks>
/// The table itself holds only numbers, and the nodes are listed in the order that they came. So the garbage collector need not
/// search a table of millions for the few nodes that are new.
/// </remarks>
internal sealed class TwinTable
{
    private const int FirstBits = 6;
    private const ulong GoldenRatioBits = 0x9E3779B97F4A7C15;

    // A slot of a large table is rarely in the cache. So many are filled at a time, which lets the processor wait for them together.
    private const int Batch = 16;

    // Open addressing by the top bits of the hash. A slot has the hash in its high half, and the node's place from 1 in its low half.
    private ulong[] slots = new ulong[1 << FirstBits];
    private Held[] nodes = new Held[1 << (FirstBits - 1)];
    private int bits = FirstBits;
    private int count;

    // The hashes of the last nodes, which have no slots yet; and that of the last search.
    private readonly uint[] waiting = new uint[Batch];
    private uint sought;

    // The last node, if it was made just then. Nothing here has it as an operand, so what does needs no search.
    private Node? unused;

    /// <summary>The node that does this; null if there is none, and then <see cref="AddSought"/> takes one.</summary>
    public Node? Find(Op op, ReadOnlySpan<Node> operands, double value, double rounding, object? payload)
    {
        var hash = sought = HashOf(op, operands, value, rounding, payload);
        if (operands.Length > 0 && (operands[0] == unused || operands[^1] == unused))
            return null;
        for (var place = Home(hash); slots[place] != 0; place = (place + 1) & (slots.Length - 1))
        {
            if (slots[place] >> 32 != hash)
                continue;
            var node = nodes[(int)slots[place] - 1].Node;
            if (node.Does(op, operands, value, rounding, payload))
                return node;
        }

        for (var i = count - (count % Batch); i < count; i++)
        {
            if (waiting[i % Batch] == hash && nodes[i].Node.Does(op, operands, value, rounding, payload))
                return nodes[i].Node;
        }

        return null;
    }

    /// <summary>Adds the node that was last looked for in vain.</summary>
    public void AddSought(Node node, bool isNew)
    {
        unused = isNew ? node : null;
        waiting[count % Batch] = sought;
        nodes[count++].Node = node;
        if (count % Batch != 0)
            return;
        if (count == nodes.Length)
            Grow();
        foreach (var hash in waiting)
            Volatile.Read(ref slots[Home(hash)]);
        for (var i = 0; i < Batch; i++)
            Put(((ulong)waiting[i] << 32) | (uint)(count - Batch + i + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint HashOf(Op op, ReadOnlySpan<Node> operands, double value, double rounding, object? payload)
    {
        var hash = Mixed((ulong)op + (BitConverter.DoubleToUInt64Bits(rounding) >> 40), BitConverter.DoubleToUInt64Bits(value));
        foreach (var operand in operands)
            hash = (hash * GoldenRatioBits) + (uint)operand.Serial;
        if (op == Op.Dot)
        {
            var weights = (double[])payload!;
            hash = Mixed(Mixed(hash, BitConverter.DoubleToUInt64Bits(weights[0])), BitConverter.DoubleToUInt64Bits(weights[^1]));
        }
        else if (payload is not null)
        {
            hash = Mixed(hash, (uint)payload.GetHashCode());
        }

        return (uint)(Mixed(hash, 0) >> 32);

        static ulong Mixed(ulong hash, ulong part) => (hash + part + ((hash + part) >> 32)) * GoldenRatioBits;
    }

    private int Home(uint hash) => (int)(hash >> (32 - bits));

    private void Put(ulong slot)
    {
        var place = Home((uint)(slot >> 32));
        while (slots[place] != 0)
            place = (place + 1) & (slots.Length - 1);
        slots[place] = slot;
    }

    private void Grow()
    {
        var old = slots;
        bits += 2;
        slots = new ulong[1 << bits];
        foreach (var slot in old)
        {
            if (slot != 0)
                Put(slot);
        }

        var longer = new Held[slots.Length / 2];
        Array.Copy(nodes, longer, count);
        nodes = longer;
    }

    // Storing into an array of these needs no check of its type.
    private struct Held
    {
        public Node Node;
    }
}
