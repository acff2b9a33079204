using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>The regions found so far, and the mixture that samples them in proportion to their probabilities.</summary>
internal sealed class AdaptiveProposal(int dimension)
{
    // Shared evenly among the regions, so that one whose mass was underestimated is still sampled.
    private const double EvenShare = 0.15;

    // For each of the standard normal density, which bounds every weight, and a wide one, which reaches regions that nobody found.
    private const double DefensiveShare = 0.04;

    public List<ProposalRegion> Regions { get; } = [];

    /// <summary>The best guess so far at the probability of the event; 0 while there is none.</summary>
    public double Probability { get; set; }

    /// <summary>The mixture, and the region that each of its components belongs to; null for the defensive ones.</summary>
    public (MixtureDensity Mixture, ProposalRegion?[] Owners) Build()
    {
        var parts = new List<(Component, double)>();
        var owners = new List<ProposalRegion?>();
        var total = Regions.Sum(region => region.Mass);
        foreach (var region in Regions)
        {
            var share = total > 0 ? (EvenShare / Regions.Count) + ((1 - EvenShare) * region.Mass / total) : 1.0 / Regions.Count;
            foreach (var (component, part) in region.Parts())
            {
                parts.Add((component, share * part * (1 - (2 * DefensiveShare))));
                owners.Add(region);
            }
        }

        // The wide density has E|u|² = d + β², which is about that of the event.
        var beta = Probability is > 0 and < 0.5 ? -StandardNormal.Quantile(Probability) : 1;
        var width = Math.Sqrt(1 + (beta * beta / dimension));
        parts.Add((new Gaussian(new double[dimension]), DefensiveShare));
        parts.Add((Gaussian.Isotropic(new double[dimension], width), DefensiveShare));
        return (new MixtureDensity(parts), [.. owners, null, null]);
    }
}
