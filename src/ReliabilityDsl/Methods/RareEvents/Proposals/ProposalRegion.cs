namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>A part of the event, and the densities that sample it.</summary>
/// <param name="centre">Its design point, or else a likely point within it.</param>
/// <param name="isDesignPoint">Which of the two that is.</param>
internal sealed class ProposalRegion(double[] centre, bool isDesignPoint)
{
    public double[] Centre => centre;

    public bool IsDesignPoint => isDesignPoint;

    /// <summary>The standard normal density moved to the centre. It is never refitted, so adapting cannot lose the region.</summary>
    public Gaussian? Anchor { get; init; }

    public RegionFit? Fit { get; set; }

    /// <summary>Its part of the probability, as last estimated.</summary>
    public double Mass { get; set; }

    public static ProposalRegion At(double[] centre, bool isDesignPoint) => new(centre, isDesignPoint) { Anchor = new Gaussian(centre) };

    /// <summary>Its densities, with shares that sum to 1.</summary>
    public List<(Component Component, double Share)> Parts()
    {
        (Component? Component, double Share)[] all =
            [(Fit?.Product, 9), (Fit?.Tight, 3), (Fit?.Loose, Anchor is null ? 1.6 : 1), (Anchor, 1)];
        var total = all.Sum(part => part.Component is null ? 0 : part.Share);
        return [.. all.Where(part => part.Component is not null).Select(part => (part.Component!, part.Share / total))];
    }
}
