using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Methods.Logic;

/// <summary>Cut sets of a system: sets of margins that fail it by failing together.</summary>
internal static class CutSets
{
    private const int Effort = 60_000;

    /// <summary>The cut sets that look nearest to the origin, nearest first. In a large system the far ones are left out.</summary>
    /// <param name="logic">The system.</param>
    /// <param name="atOrigin">The values of its margins at the origin, on the common scale.</param>
    /// <param name="most">How many to keep.</param>
    public static List<Node[]> Nearest(FailureLogic logic, Dictionary<Node, double> atOrigin, int most)
    {
        var costs = logic.Margins.Select(margin => atOrigin[margin] > 0 ? Math.Min(atOrigin[margin] * atOrigin[margin], 1e12) : 0)
            .ToArray();
        var sets = new Dictionary<Node, List<Cut>>();
        foreach (var (i, margin) in logic.Margins.Index())
            sets[margin] = [new Cut([i], costs[i])];

        // A chain of unions is gathered in one step at its top, so only its top needs a list.
        var tops = logic.Gates.Where(gate => !gate.Op.IsUnion()).SelectMany(gate => gate.Operands.Append(gate)).Append(logic.Root)
            .ToHashSet();
        most = Math.Clamp(Effort / tops.Count, Math.Min(most, 4), most);
        foreach (var gate in logic.Gates.Where(tops.Contains))
        {
            var found = gate.Op.IsUnion()
                ? GraphWalk.InOrder([gate], sets.ContainsKey).Where(sets.ContainsKey).SelectMany(part => sets[part])
                : Products(sets[gate[0]], sets[gate[1]], costs, most);
            sets[gate] = [.. found.Distinct().OrderBy(cut => cut.Cost).Take(most)];
        }

        return sets[logic.Root].ConvertAll(cut => Array.ConvertAll(cut.Members, i => logic.Margins[i]));
    }

    /// <summary>The cut set that is nearest to failing, or has failed most, where the margins and gates have these values.</summary>
    public static Node[] Governing(FailureLogic logic, Dictionary<Node, double> values)
    {
        var members = new List<Node>();
        var seen = new HashSet<Node>();
        var pending = new Stack<Node>([logic.Root]);
        while (pending.TryPop(out var node))
        {
            if (!seen.Add(node))
                continue;
            if (!node.Op.IsGate())
                members.Add(node);
            else if (node.Op.IsUnion())
                pending.Push(values[node[0]] == values[node] ? node[0] : node[1]);
            else
                Array.ForEach(node.Operands, pending.Push);
        }

        return [.. members];
    }

    // Both lists rise in cost, so the pair (i, j) has (i + 1)(j + 1) − 1 cheaper ones before it.
    private static IEnumerable<Cut> Products(List<Cut> first, List<Cut> second, double[] costs, int most)
    {
        for (var i = 0; i < first.Count; i++)
        {
            for (var j = 0; j < second.Count && (i + 1) * (j + 1) <= most; j++)
            {
                int[] members = [.. first[i].Members.Union(second[j].Members)];
                Array.Sort(members);
                yield return new Cut(members, members.Sum(member => costs[member]));
            }
        }
    }

    private sealed record Cut(int[] Members, double Cost)
    {
        public bool Equals(Cut? other) => other is not null && Members.AsSpan().SequenceEqual(other.Members);

        public override int GetHashCode() => Members.Aggregate(17, (hash, member) => (hash * 31) + member);
    }
}
