namespace ReliabilityDsl.Graph;

/// <summary>Compares graphs that different builders made.</summary>
internal static class Likeness
{
    /// <summary>Whether two graphs do the same operations on the same leaves.</summary>
    /// <param name="first">One graph.</param>
    /// <param name="second">The other.</param>
    /// <param name="twinOf">The symbol of the second that stands for one of the first; the same one when null.</param>
    public static bool Holds(Node first, Node second, Func<object, object?>? twinOf = null)
    {
        var matched = new Dictionary<Node, Node>(GraphWalk.SmallGraph);
        var waiting = new Stack<(Node, Node)>();
        waiting.Push((first, second));
        while (waiting.TryPop(out var pair))
        {
            var (a, b) = pair;
            if (a == b || matched.GetValueOrDefault(a) == b)
                continue;
            if (!IsSameOperation(a, b, twinOf))
                return false;
            matched[a] = b;
            for (var i = 0; i < a.Operands.Length; i++)
                waiting.Push((a[i], b[i]));
        }

        return true;
    }

    private static bool IsSameOperation(Node a, Node b, Func<object, object?>? twinOf) =>
        a.Op == b.Op && a.Value.Equals(b.Value) && a.Operands.Length == b.Operands.Length && a.Op switch
        {
            Op.Symbol => ReferenceEquals(twinOf?.Invoke(a.Symbol!) ?? a.Symbol, b.Symbol),
            Op.Dot => a.Weights.AsSpan().SequenceEqual(b.Weights),
            Op.Call => a.Picked is { } result ? result == b.Picked : a.Function.Equals(b.Function),
            _ => true,
        };
}
