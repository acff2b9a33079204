using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.RareEvents.Lines;

/// <summary>
/// Line sampling: lines through random points, parallel to the direction α of a failure region. With several regions, space is divided
/// among them by the largest αₖ·u − βₖ, and a line counts only within its own region's part, which is a half-line.
/// </summary>
internal sealed class LineSampling : LineEstimator
{
    // A region with less than this share of the probability gets no direction of its own.
    private const double LeastShare = 1e-5;

    // Two directions are one if their cosine is above this: 2.6° for a design point, 26° for the rougher mean of some samples.
    private const double SameAsDesignPoint = 0.999;
    private const double SameAsMean = 0.9;

    // This share of the lines is divided evenly among the directions, in case a region's probability is underestimated.
    private const double EvenShare = 0.2;

    private readonly ImportantDirection[] directions;
    private readonly double[] cumulative;

    public LineSampling(SamplingRun run, AdaptiveProposal proposal)
        : base(run, proposal.Probability)
    {
        var total = proposal.Regions.Sum(region => region.Mass);
        var found = new List<ImportantDirection>();
        foreach (var region in proposal.Regions.Where(region => region.Mass >= LeastShare * total).OrderBy(region => !region.IsDesignPoint))
        {
            var u = region.IsDesignPoint || region.Fit is null ? region.Centre : region.Fit.Loose.Mean;
            var sameCosine = region.IsDesignPoint ? SameAsDesignPoint : SameAsMean;
            if (Norm(u) > 0 && !found.Exists(other => Dot(other.Alpha, u) > sameCosine * Norm(u)))
                found.Add(new ImportantDirection(Normalised(u), Norm(u), region.Mass));
        }

        directions = found.Count > 0 ? [.. found] : [new ImportantDirection(Slope(run), 0, 1)];
        var mass = directions.Sum(direction => direction.Mass);
        var sum = 0.0;
        cumulative = Array.ConvertAll(directions, direction => sum += Chance(direction));

        double Chance(ImportantDirection direction) =>
            mass > 0 ? (EvenShare / directions.Length) + ((1 - EvenShare) * direction.Mass / mass) : 1.0 / directions.Length;
    }

    public override string Title => "line sampling";

    protected override LineResult Blank => new("line");

    protected override (double From, double To) Reach => (StandardNormal.Quantile(Negligible), -StandardNormal.Quantile(Negligible));

    protected override Func<int, double, double, double> DrawLines(LineScan scan, RandomStream random)
    {
        var chosen = Choose(scan, random);
        var origins = scan.Origins;
        var along = origins.NewColumn();
        var ones = Array.ConvertAll(origins.Values, _ => 1.0);

        // Each origin is a standard normal point z less its part along the line: z − (α·z)α.
        origins.FillNormals(random);
        for (var i = 0; i < origins.Dimension; i++)
            ColumnMath.AddProduct(along, origins[i], scan.Directions[i]);
        ColumnMath.ScaleAndShift(along, -1, 0);
        for (var i = 0; i < origins.Dimension; i++)
            ColumnMath.Mix(ones, origins[i], along, scan.Directions[i]);
        var starts = OwnParts(scan, chosen);
        var chances = Array.ConvertAll(chosen, k => cumulative[k] - (k > 0 ? cumulative[k - 1] : 0));
        return (line, a, b) => StandardNormal.Between(Math.Max(a, starts[line]), b) / chances[line];
    }

    // Where the origin fails, no region shows the way.
    private static double[] Slope(SamplingRun run)
    {
        var gradient = new double[run.Dimension];
        if (run.Budget.TrySpend(1 + (run.Profile.EvaluationsPerDerivative * run.Dimension), run.SampleCost))
            run.Logic.Sloped.Gradient(new double[run.Dimension], gradient);
        return Norm(gradient) is > 0 and < double.PositiveInfinity ? Normalised(gradient) : Generic(run.Dimension, 0);
    }

    private int[] Choose(LineScan scan, RandomStream random)
    {
        var chosen = new int[scan.Directions.Count];
        for (var line = 0; line < chosen.Length; line++)
        {
            chosen[line] = ColumnMath.CountBelow(cumulative, random.NextUniform());
            scan.Directions.SetPoint(line, directions[chosen[line]].Alpha);
        }

        return chosen;
    }

    // On u = z + t·αₖ, region k has the larger margin than region j where t − βₖ ≥ αⱼ·z + t·αⱼ·αₖ − βⱼ.
    private double[] OwnParts(LineScan scan, int[] chosen)
    {
        var starts = Array.ConvertAll(chosen, _ => double.NegativeInfinity);
        for (var j = 0; j < directions.Length && directions.Length > 1; j++)
        {
            var offsets = scan.Origins.NewColumn();
            var cosines = scan.Origins.NewColumn();
            scan.Origins.AddProjection(directions[j].Alpha, offsets);
            scan.Directions.AddProjection(directions[j].Alpha, cosines);
            for (var line = 0; line < chosen.Length; line++)
            {
                if (chosen[line] == j)
                    continue;
                var boundary = (offsets[line] - directions[j].Beta + directions[chosen[line]].Beta) / (1 - cosines[line]);
                starts[line] = Math.Max(starts[line], boundary);
            }
        }

        return starts;
    }

    private sealed record ImportantDirection(double[] Alpha, double Beta, double Mass);
}
