using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model;

/// <summary>Checks that stated dependences make one joint distribution.</summary>
internal static class LinkRules
{
    /// <summary>Throws the script error for the first conflict among the links, given in the order that they were stated.</summary>
    public static void Check(IReadOnlyList<Link> links)
    {
        var pairs = MayRepeat(links) ? new HashSet<Link>(links.Count, SamePair.Instance) : null;
        var ancestors = new Dictionary<Law, IReadOnlySet<RandomVariable>>();
        var drawn = new Dictionary<RandomVariable, CopulaLink>();
        foreach (var link in links)
        {
            var a = link.A.Name;
            var b = link.B.Name;
            if (pairs is not null && !pairs.Add(link) && pairs.TryGetValue(link, out var earlier))
                throw ModelErrors.Conflict(
                    link.Span,
                    $"The dependence of {a} and {b} is already " +
                    $"stated{(earlier.Span.Line > 0 ? $", on line {Words.Count(earlier.Span.Line)}" : "")}.");
            if (link.B.Law.Fixed is null && link is not CorrelationLink { Normal: 0 } && AncestorsOf(link.B.Law).Contains(link.A))
                throw ModelErrors.Conflict(
                    link.Span, $"The distribution of {b} is given {a}, which already settles how they depend on each other.");
            if (link is CopulaLink copula && !drawn.TryAdd(link.B, copula))
                throw Drawn(link, drawn[link.B], "a second copula with an earlier variable");
        }

        foreach (var link in drawn.Count == 0 ? [] : links.OfType<CorrelationLink>().Where(link => link.Normal != 0))
        {
            if ((drawn.GetValueOrDefault(link.A) ?? drawn.GetValueOrDefault(link.B)) is { } copula)
                throw Drawn(link, copula, "a correlation");
        }

        foreach (var group in CorrelatedGroup.Of(links))
        {
            if (group.Variables.Count > Limits.CorrelatedGroup)
                throw ModelErrors.Conflict(group.Links[^1].Span,
                    $"This joins more than the limit of {Words.Count(Limits.CorrelatedGroup)} variables in one group.");
            if (group.Factor is null)
                throw ModelErrors.NotPositiveSemidefinite(group);
        }

        IReadOnlySet<RandomVariable> AncestorsOf(Law law) =>
            ancestors.TryGetValue(law, out var known) ? known : ancestors[law] = StandardSpace.AncestorsOf(law);
    }

    /// <summary>The links less those that a later one for the same pair replaces.</summary>
    public static List<Link> Latest(IEnumerable<Link> links) => [.. links.Reverse().Distinct(SamePair.Instance).Reverse()];

    // No pair comes twice if each variable meets its earlier partners in their order. That spares a large group a table of millions.
    private static bool MayRepeat(IReadOnlyList<Link> links)
    {
        var lastPartners = new Dictionary<RandomVariable, RandomVariable>();
        foreach (var link in links)
        {
            if (lastPartners.TryGetValue(link.B, out var last) && last.Order >= link.A.Order)
                return true;
            lastPartners[link.B] = link.A;
        }

        return false;
    }

    private static Diagnostics.ScriptException Drawn(Link link, CopulaLink copula, string what) => ModelErrors.Conflict(
        link.Span.Start > copula.Span.Start ? link.Span : copula.Span,
        $"{copula.B.Name} is drawn given {copula.A.Name} by their copula, so it cannot also have {what}.",
        $"Declare {copula.B.Name} before {copula.A.Name}, if {copula.A.Name} has no other dependence.");

    private sealed class SamePair : IEqualityComparer<Link>
    {
        public static readonly SamePair Instance = new();

        public bool Equals(Link? x, Link? y) => x!.A == y!.A && x.B == y.B;

        public int GetHashCode(Link link) => HashCode.Combine(link.A.Order, link.B.Order);
    }
}
