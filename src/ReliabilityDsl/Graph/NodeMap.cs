using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Graph;

/// <summary>
/// A value for each of some nodes. A walk of a dense matrix asks millions of times, and this answers several times faster than a
/// dictionary, since it goes straight by the nodes' serial numbers.
/// </summary>
/// <param name="capacity">How many nodes are expected.</param>
internal sealed class NodeMap<T>(int capacity = GraphWalk.SmallGraph)
{
    // The entries of a bucket are chained, and counted from 1 so that 0 ends a chain.
    private int[] buckets = new int[BitOperations.RoundUpToPowerOf2((uint)Math.Max(capacity, 1))];
    private Entry[] entries = new Entry[Math.Max(capacity, 1)];
    private int count;

    public T this[Node node]
    {
        get => entries[Find(node)].Value;
        set
        {
            if (!TryAdd(node, value))
                entries[Find(node)].Value = value;
        }
    }

    public bool ContainsKey(Node node) => Find(node) >= 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGetValue(Node node, [MaybeNullWhen(false)] out T value)
    {
        var place = Find(node);
        value = place < 0 ? default : entries[place].Value;
        return place >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(Node node, T value)
    {
        if (Find(node) >= 0)
            return false;
        Add(node, value);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(Node node)
    {
        var place = buckets[BucketOf(node.Serial)] - 1;
        while (place >= 0 && entries[place].Node != node)
            place = entries[place].Next - 1;
        return place;
    }

    // Nodes that were made together stay near each other. Adding the high bits spreads those that are a power of two apart.
    private int BucketOf(int serial) => (serial + (serial >> 6) + (serial >> 12)) & (buckets.Length - 1);

    private void Add(Node node, T value)
    {
        if (count == entries.Length)
            Grow();
        ref var bucket = ref buckets[BucketOf(node.Serial)];
        ref var entry = ref entries[count];
        entry.Node = node;
        entry.Value = value;
        entry.Next = bucket;
        bucket = ++count;
    }

    private void Grow()
    {
        buckets = new int[4 * buckets.Length];
        var larger = new Entry[buckets.Length];
        Array.Copy(entries, larger, count);
        entries = larger;
        for (var place = 0; place < count; place++)
        {
            ref var bucket = ref buckets[BucketOf(entries[place].Node.Serial)];
            entries[place].Next = bucket;
            bucket = place + 1;
        }
    }

    private struct Entry
    {
        public Node Node;
        public int Next;
        public T Value;
    }
}
