using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Methods.Design;

/// <summary>
/// Tells whether two problems have the same g, and distributions and correlations that differ only a little. They then have the same
/// failure domain over the variables. In standard normal space it is only moved a little, so no region comes or goes.
/// </summary>
internal static class NearbyLaws
{
    // A point may move by this share of its distance from the origin, or of the second number if it is nearer than that.
    private const double WidestShift = 0.04;
    private const double NearOrigin = 2;

    // Marginals are compared at each whole normal score, out to so far beyond the design point.
    private const double Beyond = 2;

    public static bool Hold(Problem a, Problem b, double beta)
    {
        if (a.Dimension != b.Dimension || a.Space.Named.Count != a.Dimension || b.Space.Named.Count != b.Dimension)
            return false;
        var twins = new Dictionary<object, object>(a.Dimension);
        for (var i = 0; i < a.Dimension; i++)
            twins[a.Variables[i]] = b.Variables[i];
        return Likeness.Holds(a.Subject.Node, b.Subject.Node, twins.GetValueOrDefault)
            && HaveNearMarginals(a, b, reach: Math.Ceiling(Math.Abs(beta) + Beyond))
            && HaveNearDependence(a, b, twins);
    }

    private static bool HaveNearMarginals(Problem a, Problem b, double reach)
    {
        Law? lastCompared = null;
        for (var i = 0; i < a.Dimension; i++)
        {
            var first = a.LawOf(a.Variables[i]);
            var second = b.LawOf(b.Variables[i]);

            // The variables of a list share one law.
            var isKnown = first == second || (first == lastCompared && second == b.LawOf(b.Variables[i - 1]));
            if (!isKnown && !(first.Fixed is { HasAtoms: false } x && second.Fixed is { HasAtoms: false } y && AreNear(x, y, reach)))
                return false;
            lastCompared = first;
        }

        return true;
    }

    private static bool AreNear(Distribution a, Distribution b, double reach)
    {
        for (var z = -reach; z <= reach; z++)
        {
            if (!(Math.Abs(b.ToNormal(a.FromNormal(z)) - z) <= WidestShift * Math.Max(Math.Abs(z), NearOrigin)))
                return false;
        }

        return true;
    }

    private static bool HaveNearDependence(Problem a, Problem b, Dictionary<object, object> twins)
    {
        var first = a.Space;
        var second = b.Space;
        if (first.Groups.Count != second.Groups.Count || !HaveSameCopulas(first, second))
            return false;
        return first.Groups.Zip(second.Groups).All(pair =>
            pair.First.Variables.Select(variable => twins[variable]).SequenceEqual(pair.Second.Variables)
            && AreNear(pair.First.Factor!, pair.Second.Factor!));
    }

    private static bool HaveSameCopulas(StandardSpace a, StandardSpace b)
    {
        var first = a.Links.OfType<CopulaLink>().ToList();
        var second = b.Links.OfType<CopulaLink>().ToList();
        return first.Count == second.Count && first.Zip(second, AreAlike).All(isAlike => isAlike);

        static bool AreAlike(CopulaLink x, CopulaLink y) => x.A.Name == y.A.Name && x.B.Name == y.B.Name
            && x.Copula.Name == y.Copula.Name && x.Copula.Parameters.SequenceEqual(y.Copula.Parameters);
    }

    // z = L·u, so a point moves by L⁻¹·ΔL·u. Dividing each row by its pivot stands for L⁻¹, and the Frobenius norm bounds the rest.
    private static bool AreNear(CorrelationFactor a, CorrelationFactor b)
    {
        var squares = 0.0;
        for (var i = 0; i < a.Size && a != b; i++)
        {
            var first = a.Row(i);
            var second = b.Row(i);
            for (var j = 0; j <= i; j++)
            {
                var change = first[j] == second[j] ? 0 : (first[j] - second[j]) / Math.Min(first[i], second[i]);
                squares += change * change;
            }
        }

        return squares <= WidestShift * WidestShift;
    }
}
