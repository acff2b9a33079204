namespace ReliabilityDsl.Model;

/// <summary>The pairs of variables that some links have, without an entry for each pair of a large group.</summary>
internal sealed class StatedPairs
{
    // The links of two variables, by the earlier and then the later; and the wider links that each variable is in.
    private readonly Dictionary<RandomVariable, Dictionary<RandomVariable, Link>> partners = [];
    private readonly Dictionary<RandomVariable, List<Link>> wide = [];

    public void Add(Link link)
    {
        if (link.Variables.Count == 2)
        {
            var pair = link.Pairs.First();
            partners.TryAdd(pair.A, []);
            partners[pair.A].TryAdd(pair.B, link);
            return;
        }

        foreach (var variable in link.Variables)
        {
            wide.TryAdd(variable, []);
            wide[variable].Add(link);
        }
    }

    /// <summary>The link that has this pair, if one does.</summary>
    public Link? Find(LinkedPair pair) =>
        partners.GetValueOrDefault(pair.A)?.GetValueOrDefault(pair.B)
        ?? (wide.TryGetValue(pair.B, out var ofLater) ? wide.GetValueOrDefault(pair.A)?.Find(ofLater.Contains) : null);

    /// <summary>Whether any pair of a link is among these.</summary>
    public bool HasPairOf(Link link)
    {
        if (link.Variables.Count == 2)
            return Find(link.Pairs.First()) is not null;
        var members = link.Variables.ToHashSet();
        var met = new HashSet<Link>();
        return link.Variables.Any(variable =>
            partners.GetValueOrDefault(variable)?.Keys.Any(members.Contains) == true
            || wide.GetValueOrDefault(variable)?.TrueForAll(met.Add) == false);
    }
}
