using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Binding;

/// <summary><c>sort</c> and <c>median</c>. Random numbers pass through a fixed network of <c>min</c> and <c>max</c>.</summary>
internal static class Sorting
{
    /// <summary>The numbers of a call's list in rising order. If one is undefined, all are.</summary>
    public static IReadOnlyList<NumberValue> Rising(Invocation call)
    {
        var expansion = call.Expansion;
        var items = ListBuiltins.Operands(call);
        if (items.Count == 0)
            return [];
        var model = expansion.SameDimension(items, $"compared by `{call.Builtin.Name}`");
        var nodes = items.Select(item => item.AsNumber().Node).ToArray();
        if (Array.TrueForAll(nodes, node => node.IsConstant && !double.IsNaN(node.Value)))
            return [.. nodes.OrderBy(node => node.Value).Select(model.Like)];

        foreach (var (low, high) in MergeExchanges(nodes.Length))
        {
            expansion.Spend(1, call.Span);
            var smaller = expansion.Ties.Apply(Op.Min, nodes[low], nodes[high]);
            nodes[high] = expansion.Ties.Apply(Op.Max, nodes[low], nodes[high]);
            nodes[low] = smaller;
        }

        return Array.ConvertAll(nodes, model.Like);
    }

    public static Value Median(Invocation call)
    {
        var expansion = call.Expansion;
        if (call[0].Value is LawValue or NumberValue { Variable: not null })
        {
            var quantile = new Argument(expansion.Script.Builtins.Find("quantile")!.ToValue(expansion), call.Span);
            return call.Apply(quantile, call[0], new Argument(expansion.Number(0.5), call.Span)).Value;
        }

        var sorted = Rising(call);
        if (sorted.Count == 0)
            throw ValueErrors.OutOfRange(call[0].Span, "An empty list has no `median`.");
        var upper = sorted[sorted.Count / 2];
        if (sorted.Count % 2 == 1)
            return upper;
        var sum = expansion.Operate(Op.Add, sorted[(sorted.Count / 2) - 1].Node, upper.Node, call.Span);
        return upper.Like(expansion.Operate(Op.Divide, sum, call.Graph.Constant(2), call.Span));
    }

    // Batcher's odd-even merge sort: sorted runs of 1, 2, 4, … items are merged in pairs, in about n·log₂²(n)/4 exchanges.
    // Places past the end would hold infinity and never move, so their exchanges are left out.
    private static IEnumerable<(int Low, int High)> MergeExchanges(int count)
    {
        for (var run = 1; run < count; run *= 2)
        {
            for (var gap = run; gap >= 1; gap /= 2)
            {
                for (var low = 0; low + gap < count; low++)
                {
                    var isInOneMerge = low / (2 * run) == (low + gap) / (2 * run);
                    var isInOddBlock = low / gap % 2 == 1;
                    if (isInOneMerge && (gap == run || isInOddBlock))
                        yield return (low, low + gap);
                }
            }
        }
    }
}
