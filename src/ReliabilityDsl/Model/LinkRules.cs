using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model;

/// <summary>Checks that stated dependences make one joint distribution.</summary>
internal static class LinkRules
{
    /// <summary>Throws the script error for the first conflict among the links, given in the order that they were stated.</summary>
    public static void Check(IReadOnlyList<Link> links)
    {
        var stated = new StatedPairs();
        var drawn = new Dictionary<RandomVariable, CopulaLink>();
        foreach (var link in links)
        {
            if (stated.HasPairOf(link))
                throw StatedTwice(link, stated);
            stated.Add(link);
            CheckNotGiven(link);
            if (link is CopulaLink copula && !drawn.TryAdd(copula.B, copula))
                throw Drawn(link, drawn[copula.B], "a second copula with an earlier variable");
        }

        foreach (var link in drawn.Count == 0 ? [] : links.OfType<CorrelationLink>().Where(link => link.Variables.Any(drawn.ContainsKey)))
        {
            foreach (var pair in link.Pairs.Where(pair => !pair.IsIdle))
            {
                if ((drawn.GetValueOrDefault(pair.A) ?? drawn.GetValueOrDefault(pair.B)) is { } copula)
                    throw Drawn(link, copula, "a correlation");
            }
        }

        foreach (var group in CorrelatedGroup.Of(links))
        {
            if (group.Variables.Count > Limits.CorrelatedGroup)
                throw ModelErrors.Conflict(group.Pairs.Last().Span,
                    $"This joins more than the limit of {Words.Count(Limits.CorrelatedGroup)} variables in one group.");
            if (group.Factor is null)
                throw ModelErrors.NotPositiveSemidefinite(group);
        }
    }

    /// <summary>The links, less the pairs that a later link states again.</summary>
    public static List<Link> Latest(IEnumerable<Link> links)
    {
        var later = new StatedPairs();
        var kept = new List<Link>();
        foreach (var link in links.Reverse())
        {
            if (!later.HasPairOf(link))
                kept.Add(link);
            else if (link is CorrelationLink correlation)
                kept.AddRange(correlation.Pairs.Where(pair => later.Find(pair) is null).Reverse().Select(CorrelationLink.Of));
            later.Add(link);
        }

        kept.Reverse();
        return kept;
    }

    private static void CheckNotGiven(Link link)
    {
        var ancestors = link.Variables.Select(variable => variable.Law).Where(law => law.Fixed is null).Distinct()
            .ToDictionary(law => law, StandardSpace.AncestorsOf);
        var members = link.Variables.ToHashSet();
        if (!ancestors.Values.Any(members.Overlaps))
            return;
        var dependent = link.Pairs.Where(pair => !pair.IsIdle);
        if (dependent.FirstOrDefault(pair => ancestors.GetValueOrDefault(pair.B.Law)?.Contains(pair.A) == true) is { } given)
            throw ModelErrors.Conflict(
                link.Span,
                $"The distribution of {given.B.Name} is given {given.A.Name}, which already settles how they depend on each other.");
    }

    private static ScriptException StatedTwice(Link link, StatedPairs stated)
    {
        var pair = link.Pairs.First(pair => stated.Find(pair) is not null);
        var line = stated.Find(pair)!.Span.Line;
        return ModelErrors.Conflict(
            link.Span,
            $"The dependence of {pair.A.Name} and {pair.B.Name} is already stated{(line > 0 ? $", on line {Words.Count(line)}" : "")}.");
    }

    private static ScriptException Drawn(Link link, CopulaLink copula, string what) => ModelErrors.Conflict(
        link.Span.Start > copula.Span.Start ? link.Span : copula.Span,
        $"{copula.B.Name} is drawn given {copula.A.Name} by their copula, so it cannot also have {what}.",
        $"Declare {copula.B.Name} before {copula.A.Name}, if {copula.A.Name} has no other dependence.");
}
