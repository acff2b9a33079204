using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model.Processes;

/// <summary>Along a line the exponential kernel is a Markov chain, exactly: zᵢ = ρ·zᵢ₋₁ + √(1 − ρ²)·uᵢ, with ρ = exp(−rᵢ).</summary>
internal static class MarkovFactor
{
    // How far, as a part of the line's length, rounding may leave a site off it.
    private const double OffLine = 1e-13;

    /// <summary>Null unless the sites lie on one straight line.</summary>
    public static FieldFactor? Of(Sites sites)
    {
        var all = Enumerable.Range(0, sites.Count).ToArray();
        var start = all.MaxBy(site => sites.SquaredDistance(0, site));
        int[] order = [.. all.OrderBy(site => sites.SquaredDistance(start, site))];
        var span = Vectors.Plus(sites[order[^1]], -1, sites[start]);
        if (span.Length > 1 && sites.Count > 2 && !Array.TrueForAll(all, IsOnLine))
            return null;

        var rows = new List<ScoreRow> { new(start, [], [], Mode: 0, Sd: 1) };
        for (var i = 1; i < order.Length; i++)
        {
            var r = Math.Sqrt(sites.SquaredDistance(order[i - 1], order[i]));
            rows.Add(new(order[i], [Math.Exp(-r)], [order[i - 1]], Mode: i, Sd: Math.Sqrt(-Special.Expm1(-2 * r))));
        }

        return new("Markov chain", rows, order, LeftOut: 0);

        bool IsOnLine(int site)
        {
            var offset = Vectors.Plus(sites[site], -1, sites[start]);
            return Vectors.Norm(Vectors.Across(offset, Vectors.Normalised(span))) <= OffLine * Vectors.Norm(span);
        }
    }
}
