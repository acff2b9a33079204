using ReliabilityDsl.Compilation;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>
/// A short importance sample with a fixed seed, which gives a rough pf whatever the shape of the surface. Most points are drawn from
/// unit normals at the design points. The rest come from one wide normal at the origin, to meet what the search did not.
/// </summary>
/// <remarks>
/// With shares aᵢ at the centres cᵢ, and a share a₀ with standard deviation s in each of n coordinates, a point's weight is
/// <code>
/// φ(u)/q(u) = 1 / [ Σ aᵢ·exp(cᵢ·u − |cᵢ|²/2) + a₀·s⁻ⁿ·exp(|u|²·(1 − 1/s²)/2) ]
/// </code>
/// </remarks>
internal sealed class CheckSample
{
    private const long Seed = 1;

    // Every fourth point is a wide one.
    private const int WideEvery = 4;

    // Sampling ends at this c.o.v., which tells a factor of 3 from one of 2 by over three standard errors.
    private const double EnoughCov = 0.1;
    private const int FewestPoints = 1024;
    private const int MostPoints = 16_384;

    // Unless nothing is nearer, by proof, a thin band may hide inside the sphere. One beside a pole holds a few wide points in 1,000.
    private const int FewestPointsUnproved = 4096;

    // A large model gets the points that so many operations pay for (about a twentieth of a second), and at least one block.
    private const double MostOperations = 3e7;
    private const int BlockPoints = 256;

    // Bounds on memory: the numbers in a block, and the centres, of which the nearest are kept.
    private const int MostBlockNumbers = 4_000_000;
    private const int MostCentres = 500;

    // Beyond this Φ(−β) underflows.
    private const double FarthestBeta = 37;

    private readonly double[][] centres;
    private readonly double[] shares;
    private readonly double wideSd;
    private readonly double logScale;
    private readonly PointBlock block;
    private readonly double[] column;
    private readonly int[] counted;
    private readonly RandomStream random = new(Seed);

    private CheckSample(int dimension, IEnumerable<double[]> designPoints, double beta)
    {
        centres = [.. designPoints.OrderBy(Vectors.Norm).Take(MostCentres)];
        shares = Shares(centres);

        // The mean of |u|² is then n + β², as it is around a design point.
        wideSd = Math.Sqrt(1 + (beta * beta / dimension));
        logScale = StandardNormal.LogCdf(-Math.Abs(beta));
        block = new PointBlock(dimension, Math.Clamp(MostBlockNumbers / dimension / WideEvery, 1, BlockPoints / WideEvery) * WideEvery);
        column = block.NewColumn();
        counted = new int[block.Count];
    }

    /// <summary>The result with its sample. A plane needs none, and an expensive model gets none.</summary>
    public static T AddTo<T>(T result, Problem problem, IReadOnlyList<double[]> designPoints, SearchSettings settings)
        where T : FormResult
    {
        var limitState = problem.LimitState;
        if (settings.WantsOnlyBeta || !SearchProfile.For(limitState).ProbesAroundPoint || limitState.Nodes.All(Mode.IsLinearStep))
            return result;
        if (result.Beta is not { } beta || Math.Abs(beta) > FarthestBeta)
            return result;
        var fewest = result.IsNearest == true ? FewestPoints : FewestPointsUnproved;
        var sample = new CheckSample(limitState.Dimension, designPoints, beta);

        // A correlated score is one operation, whether it is one long sum or a few steps of a running one.
        var operations = Math.Max(limitState.Dimension, limitState.Nodes.Count - problem.Space.StepsOfRunningSums);
        var (sampled, count) = sample.Run(limitState, operations, countsFailures: beta >= 0, fewest, settings.Cancellation);
        return (T)(result with { Sampled = sampled, Evaluations = result.Evaluations + count });
    }

    // Half by first-order probability, and half equally, since that probability is what is in doubt.
    private static double[] Shares(double[][] centres)
    {
        var logs = Array.ConvertAll(centres, centre => StandardNormal.LogCdf(-Vectors.Norm(centre)));
        var relative = Array.ConvertAll(logs, log => Math.Exp(log - logs[0]));
        var total = relative.Sum();
        return Array.ConvertAll(relative, each => (0.5 * each / total) + (0.5 / centres.Length));
    }

    // The rarer of failure and survival is counted, in multiples of its first-order probability so that no square underflows.
    private (SampledProbability Sampled, int Count) Run(
        LimitState limitState, int operations, bool countsFailures, int fewest, CancellationToken cancellation)
    {
        var affordable = Math.Min(MostPoints, MostOperations / (operations + centres.Length));
        var count = 0;
        var sum = 0.0;
        var squares = 0.0;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            Draw();
            block.Evaluate(limitState);
            foreach (var density in InverseWeights(CountedLanes(countsFailures)))
            {
                var weight = 1 / density;
                sum += weight;
                squares += weight * weight;
            }

            count += block.Count;
        }
        while (count < affordable && (count < fewest || !(ErrorOfSum() < EnoughCov * sum)));

        var scale = Math.Exp(logScale) / count;
        var rarer = Math.Min(1, sum * scale);
        return (new SampledProbability(countsFailures ? rarer : 1 - rarer, ErrorOfSum() * scale), count);

        double ErrorOfSum() => Math.Sqrt(Math.Max(0, squares - (sum * sum / count)));
    }

    // The wide points come first. The others go to the centres by systematic sampling of the shares.
    private void Draw()
    {
        block.FillNormals(random);
        var wide = block.Count / WideEvery;
        for (var i = 0; i < block.Dimension; i++)
        {
            foreach (ref var coordinate in block[i][..wide])
                coordinate *= wideSd;
        }

        var offset = random.NextUniform();
        var cumulative = 0.0;
        var first = wide;
        for (var c = 0; c < centres.Length; c++)
        {
            cumulative += shares[c];
            var end = Math.Min(block.Count, wide + (int)((cumulative * (block.Count - wide)) + offset));
            for (var i = 0; i < block.Dimension && end > first; i++)
            {
                foreach (ref var coordinate in block[i][first..end])
                    coordinate += centres[c][i];
            }

            first = end;
        }
    }

    private ReadOnlySpan<int> CountedLanes(bool countsFailures)
    {
        var count = 0;
        for (var lane = 0; lane < block.Count; lane++)
        {
            counted[count] = lane;
            count += (countsFailures ? block.Values[lane] < 0 : block.Values[lane] >= 0) ? 1 : 0;
        }

        return counted.AsSpan(0, count);
    }

    // Φ(−|β|)·q(u)/φ(u) in some lanes.
    private double[] InverseWeights(ReadOnlySpan<int> lanes)
    {
        var sums = new double[lanes.Length];
        block.SquaredRadii(column);
        var logWide = logScale - Math.Log(WideEvery) - (block.Dimension * Math.Log(wideSd));
        var growth = (1 - (1 / (wideSd * wideSd))) / 2;
        for (var i = 0; i < lanes.Length; i++)
            sums[i] = Math.Exp(logWide + (growth * column[lanes[i]]));
        for (var c = 0; c < centres.Length; c++)
        {
            var logShare = Math.Log(shares[c] * (WideEvery - 1) / WideEvery);
            Array.Fill(column, logScale + logShare - (Vectors.Dot(centres[c], centres[c]) / 2));
            block.AddProjection(centres[c], column);
            for (var i = 0; i < lanes.Length; i++)
                sums[i] += Math.Exp(column[lanes[i]]);
        }

        return sums;
    }
}
