using ReliabilityDsl.Methods.Budgets;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>A part of the event, and the densities that sample it.</summary>
/// <param name="centre">Its design point, or else a likely point within it.</param>
/// <param name="isDesignPoint">Which of the two that is.</param>
internal sealed class ProposalRegion(double[] centre, bool isDesignPoint)
{
    // The shares of its densities. The closer a fit, the more it gets; the loose fit and the anchor are there to bound the weights,
    // and the loose fit gets more where it does that alone.
    private const double ProductShare = 9;
    private const double TightShare = 3;
    private const double LooseShare = 1;
    private const double LooseShareAlone = 1.6;
    private const double AnchorShare = 1;

    public double[] Centre => centre;

    public bool IsDesignPoint => isDesignPoint;

    /// <summary>The standard normal density moved to the centre. It is never refitted, so adapting cannot lose the region.</summary>
    public Gaussian? Anchor { get; init; }

    public RegionFit? Fit { get; set; }

    /// <summary>Densities that follow the graph. They say more than a fit to its samples could, so a region with them has none.</summary>
    public (Component Component, double Share)[] GraphParts { get; set; } = [];

    /// <summary>Makes those again from weighted samples of the region that are worth so many; null if nothing in them is fitted.</summary>
    public Func<List<WeightedPoint>, double, Budget, (Component, double)[]>? RefitGraphParts { get; init; }

    public bool FollowsGraph => GraphParts.Length > 0;

    /// <summary>Its part of the probability, as last estimated.</summary>
    public double Mass { get; set; }

    public static ProposalRegion At(double[] centre, bool isDesignPoint) => new(centre, isDesignPoint) { Anchor = new Gaussian(centre) };

    /// <summary>Its densities, with shares that sum to 1.</summary>
    public List<(Component Component, double Share)> Parts()
    {
        var parts = new List<(Component Component, double Share)>(GraphParts);
        if (Fit is not null)
        {
            if (Fit.Product is not null)
                parts.Add((Fit.Product, ProductShare));
            parts.Add((Fit.Tight, TightShare));
            parts.Add((Fit.Loose, Anchor is null ? LooseShareAlone : LooseShare));
        }

        if (Anchor is not null)
            parts.Add((Anchor, AnchorShare));
        var total = parts.Sum(part => part.Share);
        return parts.ConvertAll(part => (part.Component, part.Share / total));
    }
}
