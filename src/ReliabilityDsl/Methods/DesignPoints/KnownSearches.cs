using System.Collections.Concurrent;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// The design points of the failure modes met so far, all sought with the same settings. A system that is solved again with one
/// variable changed, or with other discrete values, mostly has the same modes as before. Any thread may call it.
/// </summary>
internal sealed class KnownSearches
{
    // Past so many nodes nothing more is kept, which bounds the memory.
    private const int MostNodes = 2_000_000;

    // One builder makes graphs that are alike into the same node.
    private readonly GraphBuilder graph = new();
    private readonly ConcurrentDictionary<Node, Lazy<(DesignPoint, IReadOnlyList<DesignPoint>)>> found = new();

    /// <summary>What the search gave for a limit state just like this one, or else what it gives now.</summary>
    public (DesignPoint Point, IReadOnlyList<DesignPoint> Others) Find(
        LimitState limitState, Func<(DesignPoint, IReadOnlyList<DesignPoint>)> search)
    {
        Node? key;
        lock (graph)
            key = graph.Size < MostNodes ? graph.Substitute(limitState.Root, _ => null) : null;
        return key is null ? search() : found.GetOrAdd(key, _ => new(search)).Value;
    }
}
