using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.RareEvents.Lines;

/// <summary>
/// Line sampling: lines through random points, parallel to the direction α of a failure region. With several regions, space is divided
/// among them by the largest αₖ·u − βₖ, and a line counts only within its own region's part, which is a half-line.
/// </summary>
internal sealed class LineSampling : LineEstimator
{
    private readonly Bearing[] bearings;
    private readonly double[] cumulative;

    public LineSampling(SamplingRun study, AdaptiveProposal proposal)
        : base(study, proposal.Probability)
    {
        var total = proposal.Regions.Sum(region => region.Mass);
        var found = new List<Bearing>();
        foreach (var region in proposal.Regions.Where(region => region.Mass >= 1e-5 * total).OrderBy(region => !region.IsDesignPoint))
        {
            var u = region.IsDesignPoint || region.Fit is null ? region.Centre : region.Fit.Loose.Mean;
            if (Norm(u) > 0 && !found.Exists(other => Dot(other.Alpha, u) > (region.IsDesignPoint ? 0.999 : 0.9) * Norm(u)))
                found.Add(new Bearing(Normalised(u), Norm(u), region.Mass));
        }

        bearings = found.Count > 0 ? [.. found] : [new Bearing(Slope(study), 0, 1)];
        var (mass, sum) = (bearings.Sum(bearing => bearing.Mass), 0.0);
        cumulative = Array.ConvertAll(bearings, bearing =>
            sum += mass > 0 ? (0.2 / bearings.Length) + (0.8 * bearing.Mass / mass) : 1.0 / bearings.Length);
    }

    public override string Title => "line sampling";

    protected override string Method => "line";

    protected override (double From, double To) Reach => (StandardNormal.Quantile(Negligible), -StandardNormal.Quantile(Negligible));

    protected override Func<int, double, double, double> Lay(LineScan scan, RandomStream random)
    {
        var chosen = Choose(scan, random);
        var (origins, along, ones) = (scan.Origins, scan.Origins.NewColumn(), Array.ConvertAll(scan.Origins.Values, _ => 1.0));
        origins.FillNormals(random);
        for (var i = 0; i < origins.Dimension; i++)
            ColumnMath.AddProduct(along, origins[i], scan.Directions[i]);
        ColumnMath.ScaleAndShift(along, -1, 0);
        for (var i = 0; i < origins.Dimension; i++)
            ColumnMath.Mix(ones, origins[i], along, scan.Directions[i]);
        var starts = OwnParts(scan, chosen);
        var chances = Array.ConvertAll(chosen, k => cumulative[k] - (k > 0 ? cumulative[k - 1] : 0));
        return (line, a, b) => NormalMass.Between(Math.Max(a, starts[line]), b) / chances[line];
    }

    // Where the origin fails, no region shows the way.
    private static double[] Slope(SamplingRun study)
    {
        var gradient = new double[study.Dimension];
        if (study.Budget.TrySpend(study.IsExpensive ? 1 + (2 * study.Dimension) : 1, study.SampleCost))
            study.Logic.Sloped.Gradient(new double[study.Dimension], gradient);
        return Norm(gradient) is > 0 and < double.PositiveInfinity ? Normalised(gradient) : Generic(study.Dimension, 0);
    }

    private int[] Choose(LineScan scan, RandomStream random)
    {
        var chosen = new int[scan.Directions.Count];
        for (var line = 0; line < chosen.Length; line++)
        {
            chosen[line] = ColumnMath.CountBelow(cumulative, random.NextUniform());
            scan.Directions.SetPoint(line, bearings[chosen[line]].Alpha);
        }

        return chosen;
    }

    // On u = z + t·αₖ, region k has the larger margin than region j where t − βₖ ≥ αⱼ·z + t·αⱼ·αₖ − βⱼ.
    private double[] OwnParts(LineScan scan, int[] chosen)
    {
        var starts = Array.ConvertAll(chosen, _ => double.NegativeInfinity);
        for (var j = 0; j < bearings.Length && bearings.Length > 1; j++)
        {
            var (offsets, cosines) = (scan.Origins.NewColumn(), scan.Origins.NewColumn());
            scan.Origins.AddProjection(bearings[j].Alpha, offsets);
            scan.Directions.AddProjection(bearings[j].Alpha, cosines);
            for (var line = 0; line < chosen.Length; line++)
            {
                if (chosen[line] != j)
                    starts[line] =
                        Math.Max(starts[line], (offsets[line] - bearings[j].Beta + bearings[chosen[line]].Beta) / (1 - cosines[line]));
            }
        }

        return starts;
    }

    private sealed record Bearing(double[] Alpha, double Beta, double Mass);
}
