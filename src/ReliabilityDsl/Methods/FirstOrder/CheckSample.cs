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
    // Every fourth point is a wide one.
    private const int WideEvery = 4;

    // Sampling ends at this c.o.v., which tells a factor of 3 from one of 2 by over three standard errors.
    private const double EnoughCov = 0.1;
    private const int FewestPoints = 1024;

    // Unless nothing is nearer, by proof, a thin band may hide inside the sphere. One beside a pole holds a few wide points in 1,000.
    private const int FewestPointsUnproved = 4096;

    // A large model gets the points that so many operations pay for (about a twentieth of a second), and at least one block.
    private const double MostOperations = 3e7;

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

    // The lanes that count, and a number for each of them.
    private readonly int[] counted;
    private readonly double[] exponents;
    private readonly double[] densities;

    private CheckSample(int dimension, IEnumerable<double[]> designPoints, double beta)
    {
        centres = [.. designPoints];
        if (centres.Length > 1)
            centres = [.. centres.OrderBy(Vectors.Norm).Take(MostCentres)];
        shares = Shares(centres);

        // The mean of |u|² is then n + β², as it is around a design point.
        wideSd = Math.Sqrt(1 + (beta * beta / dimension));
        logScale = StandardNormal.LogCdf(-Math.Abs(beta));
        var wide = Math.Clamp(MostBlockNumbers / dimension / WideEvery, 1, FixedNormals.BlockPoints / WideEvery);
        block = new PointBlock(dimension, wide * WideEvery);
        counted = new int[block.Count];
        exponents = new double[block.Count];
        densities = new double[block.Count];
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
        var nearest = StandardNormal.LogCdf(-Vectors.Norm(centres[0]));
        var shares = new double[centres.Length];
        for (var c = 0; c < centres.Length; c++)
            shares[c] = Math.Exp(StandardNormal.LogCdf(-Vectors.Norm(centres[c])) - nearest);
        var total = Vectors.Sum(shares);
        for (var c = 0; c < centres.Length; c++)
            shares[c] = (0.5 * shares[c] / total) + (0.5 / centres.Length);
        return shares;
    }

    private static void AddExp(Span<double> sums, double offset, ReadOnlySpan<double> exponents)
    {
        for (var k = 0; k < sums.Length; k++)
            sums[k] += Math.Exp(offset + exponents[k]);
    }

    // The rarer of failure and survival is counted, in multiples of its first-order probability so that no square underflows.
    private (SampledProbability Sampled, int Count) Run(
        LimitState limitState, int operations, bool countsFailures, int fewest, CancellationToken cancellation)
    {
        var affordable = Math.Min(FixedNormals.Blocks * block.Count, MostOperations / (operations + centres.Length));
        var count = 0;
        var sum = 0.0;
        var squares = 0.0;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            Draw(count / block.Count);
            block.EvaluateFew(limitState);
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
    private void Draw(int number)
    {
        block.FillFixedNormals(number);
        var wide = block.Count / WideEvery;
        for (var i = 0; i < block.Dimension; i++)
        {
            foreach (ref var coordinate in block[i][..wide])
                coordinate *= wideSd;
        }

        var offset = SplitMix.ToUniform(SplitMix.At(0, (ulong)number));
        var cumulative = 0.0;
        var first = wide;
        for (var c = 0; c < centres.Length; c++)
        {
            cumulative += shares[c];
            var end = Math.Min(block.Count, wide + (int)((cumulative * (block.Count - wide)) + offset));
            for (var i = 0; i < block.Dimension && end > first; i++)
            {
                var shift = centres[c][i];
                foreach (ref var coordinate in block[i][first..end])
                    coordinate += shift;
            }

            first = end;
        }
    }

    private ReadOnlySpan<int> CountedLanes(bool countsFailures)
    {
        var values = block.Values;
        var count = 0;
        for (var lane = 0; lane < counted.Length; lane++)
        {
            counted[count] = lane;
            count += countsFailures ? (values[lane] < 0 ? 1 : 0) : (values[lane] >= 0 ? 1 : 0);
        }

        return counted.AsSpan(0, count);
    }

    // Φ(−|β|)·q(u)/φ(u) in some lanes.
    private ReadOnlySpan<double> InverseWeights(ReadOnlySpan<int> lanes)
    {
        var sums = densities.AsSpan(0, lanes.Length);
        var exponent = exponents.AsSpan(0, lanes.Length);
        sums.Clear();

        var growth = (1 - (1 / (wideSd * wideSd))) / 2;
        exponent.Clear();
        for (var i = 0; i < block.Dimension; i++)
        {
            var u = block[i];
            for (var k = 0; k < lanes.Length; k++)
                exponent[k] += growth * u[lanes[k]] * u[lanes[k]];
        }

        AddExp(sums, logScale - Math.Log(WideEvery) - (block.Dimension * Math.Log(wideSd)), exponent);
        for (var c = 0; c < centres.Length; c++)
        {
            var centre = centres[c];
            exponent.Clear();
            for (var i = 0; i < centre.Length; i++)
            {
                var u = block[i];
                var along = centre[i];
                for (var k = 0; along != 0 && k < lanes.Length; k++)
                    exponent[k] += along * u[lanes[k]];
            }

            var logShare = Math.Log(shares[c] * (WideEvery - 1) / WideEvery);
            AddExp(sums, logScale + logShare - (Vectors.Dot(centre, centre) / 2), exponent);
        }

        return sums;
    }
}
