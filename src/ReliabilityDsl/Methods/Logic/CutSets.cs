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
        if (logic.Gates.Count == 0)
            return [[logic.Root]];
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
            var found = new List<Cut>();
            if (!gate.Op.IsUnion())
                AddProducts(found, sets[gate[0]], sets[gate[1]], costs, most);
            else if (sets.TryGetValue(gate[0], out var first) && sets.TryGetValue(gate[1], out var second))
                found = [.. first, .. second];
            else
                found = [.. GraphWalk.InOrder([gate], sets.ContainsKey).Where(sets.ContainsKey).SelectMany(part => sets[part])];
            sets[gate] = Cheapest(found, most);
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

    // In rising cost, without repeats. Of those that cost the same, the earlier stays first.
    private static List<Cut> Cheapest(List<Cut> found, int most)
    {
        var kept = new List<Cut>(Math.Min(found.Count, most + 1));
        foreach (var cut in found)
        {
            var place = kept.Count;
            while (place > 0 && kept[place - 1].Cost > cut.Cost)
                place--;
            var isNew = place < most;
            for (var i = place - 1; isNew && i >= 0 && kept[i].Cost == cut.Cost; i--)
                isNew = !kept[i].Members.AsSpan().SequenceEqual(cut.Members);
            if (isNew)
                kept.Insert(place, cut);
            if (kept.Count > most)
                kept.RemoveAt(most);
        }

        return kept;
    }

    // Both lists rise in cost, so the pair (i, j) has (i + 1)(j + 1) − 1 cheaper ones before it.
    private static void AddProducts(List<Cut> found, List<Cut> first, List<Cut> second, double[] costs, int most)
    {
        for (var i = 0; i < first.Count; i++)
        {
            for (var j = 0; j < second.Count && (i + 1) * (j + 1) <= most; j++)
                found.Add(Joined(first[i].Members, second[j].Members, costs));
        }
    }

    // The members of a cut set rise, so two are merged in one pass.
    private static Cut Joined(int[] first, int[] second, double[] costs)
    {
        var members = new int[first.Length + second.Length];
        var cost = 0.0;
        var count = 0;
        for (int i = 0, j = 0; i < first.Length || j < second.Length; count++)
        {
            var next = Math.Min(i < first.Length ? first[i] : int.MaxValue, j < second.Length ? second[j] : int.MaxValue);
            i += i < first.Length && first[i] == next ? 1 : 0;
            j += j < second.Length && second[j] == next ? 1 : 0;
            members[count] = next;
            cost += costs[next];
        }

        return new Cut(count == members.Length ? members : members[..count], cost);
    }

    private sealed record Cut(int[] Members, double Cost);
}
