using ReliabilityDsl.Compilation;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling.QuasiRandom;

namespace ReliabilityDsl.Methods.Systems;

/// <summary>A system whose modes are planes: mode i fails where αᵢ·u &gt; βᵢ.</summary>
/// <param name="gates">The system, with input i standing for mode i.</param>
/// <param name="betas">Infinite for a mode that never or always fails.</param>
/// <param name="alphas">Unit vectors; zero for such a mode.</param>
/// <param name="isRough">Whether two digits will do.</param>
internal sealed class LinearSystem(Node gates, double[] betas, double[][] alphas, bool isRough)
{
    // With more orthants than this, or more limits in them all, sampling the planes is quicker.
    private const int MostOrthants = 500;
    private const int MostLimits = 5_000;

    // Common causes are looked for among so many modes. Fewer have few orthants, and the look costs the square of their number.
    private const int FewestForCommonCauses = 6;
    private const int MostForCommonCauses = 1_000;

    // The decisions allowed for common causes, over the square of the modes: about what their orthants would cost instead.
    private const double WorkOfPair = 8e5;

    // The most quasi-random points for one orthant.
    private const int MostPoints = 1 << 18;

    // A limit's dot product costs as much as its Φ and Φ⁻¹ once an orthant has so many limits.
    private const int LimitsPerDoubling = 100;

    // The work allowed: nodes visited in splitting the event into orthants, limits times points in integrating them, and decisions.
    private readonly int mostVisits = isRough ? 5_000 : 100_000;
    private readonly int limitsTimesPoints = isRough ? 200_000 : 3_000_000;
    private readonly double workOnCauses = isRough ? 1e8 : 1e9;

    // The relative error sought from the integration, and from sampling in its place.
    private readonly double tolerance = isRough ? 1e-3 : 5e-5;
    private readonly RareSettings sampled = isRough ? new(Cov: 0.01) { Work = 5e8 } : new(Cov: 1e-3) { Work = 5e9 };
    private readonly GraphBuilder graph = new();
    private double[][]? correlations;

    public double Correlation(int i, int j) => correlations?[Math.Max(i, j)][Math.Min(i, j)]
        ?? (i == j ? 1 : Math.Clamp(Vectors.Dot(alphas[i], alphas[j]), -1, 1));

    /// <summary>
    /// The probability of failure with its relative standard error, which is infinite if it could not be found. It is one integral
    /// for many modes with a few <see cref="CommonCauses"/>, a sum of multinormal orthants where there are few enough, and otherwise comes
    /// from importance sampling on the planes, with a fixed seed.
    /// </summary>
    public (double Pf, double Cov) Probability(RunContext context)
    {
        var root = graph.Substitute(gates, node =>
            node.Op == Op.Input && double.IsInfinity(betas[node.Index]) ? graph.Truth(betas[node.Index] < 0) : null);
        if (root.IsConstant)
            return (root.Value < 0 ? 1 : 0, 0);
        (double Pf, double Cov) integrated = (0, double.PositiveInfinity);
        if (betas.Length is >= FewestForCommonCauses and <= MostForCommonCauses)
        {
            correlations = AllCorrelations(context.Cancellation);
            var work = Math.Min(workOnCauses, WorkOfPair * betas.Length * betas.Length);
            integrated = CommonCauses.Probability(root, betas, correlations, tolerance, work, context.Cancellation) ?? integrated;
        }

        if (integrated.Cov <= tolerance)
            return integrated;

        // The k-th orthant of a series has k limits.
        var nodes = GraphWalk.InOrder([root]);
        var modes = nodes.Count(node => node.Op == Op.Input);
        var isSeries = nodes.TrueForAll(node => node.Op != Op.All);
        var hasTooManyLimits = isSeries && (long)modes * (modes - 1) / 2 > MostLimits;
        if (!hasTooManyLimits && Disjoint(root) is { } orthants
            && Integrate(orthants, context.Cancellation) is var summed && summed.Cov < integrated.Cov)
            integrated = summed;
        if (integrated.Cov <= 2 * sampled.Cov)
            return integrated;
        var other = Sample(root, isSeries, context);
        return other.Cov < integrated.Cov ? other : integrated;
    }

    // The lower triangle. Most modes have few of the coordinates, and only those are multiplied.
    private double[][] AllCorrelations(CancellationToken cancellation)
    {
        const int SparseShare = 8;
        var rows = new double[betas.Length][];
        var own = new int[alphas[0].Length];
        for (var i = 0; i < rows.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var alpha = alphas[i];
            var count = 0;
            for (var k = 0; k < alpha.Length; k++)
            {
                if (alpha[k] != 0)
                    own[count++] = k;
            }

            var isSparse = count * SparseShare < alpha.Length;
            rows[i] = new double[i + 1];
            rows[i][i] = 1;
            for (var j = 0; j < i; j++)
            {
                var product = isSparse ? 0 : Vectors.Dot(alpha, alphas[j]);
                for (var k = 0; k < count && isSparse; k++)
                    product += alpha[own[k]] * alphas[j][own[k]];
                rows[i][j] = Math.Clamp(product, -1, 1);
            }
        }

        return rows;
    }

    /// <summary>
    /// The failure event as disjoint sets of (mode, ±1 for failed or safe), by deciding the likeliest mode first; null if there are too
    /// many.
    /// </summary>
    private List<(int Mode, int Side)[]>? Disjoint(Node root)
    {
        var orthants = new List<(int, int)[]>();
        var limits = 0;
        var visits = 0L;
        var pending = new Stack<(Node Open, (int, int)[] Decided)>([(root, [])]);
        while (pending.TryPop(out var branch))
        {
            if (branch.Open.IsConstant)
            {
                if (branch.Open.Value < 0)
                {
                    orthants.Add(branch.Decided);
                    limits += branch.Decided.Length;
                }

                continue;
            }

            var nodes = GraphWalk.InOrder([branch.Open]);
            visits += nodes.Count;
            if (orthants.Count > MostOrthants || limits > MostLimits || visits > mostVisits)
                return null;
            var next = nodes.Where(node => node.Op == Op.Input).MinBy(node => betas[node.Index])!;
            foreach (var side in (int[])[-1, 1])
            {
                var rest = graph.Substitute(branch.Open, node => node == next ? graph.Truth(side > 0) : null);
                pending.Push((rest, [.. branch.Decided, (next.Index, side)]));
            }
        }

        return orthants;
    }

    private (double Pf, double Cov) Integrate(List<(int Mode, int Side)[]> orthants, CancellationToken cancellation)
    {
        var total = 0.0;
        var error = 0.0;
        var known = new Dictionary<(int, int), double>();
        var points = new SobolPoints(orthants.Select(orthant => orthant.Length).DefaultIfEmpty(1).Max());
        var workPerPoint = orthants.Sum(orthant => orthant.Length * (1 + (orthant.Length / LimitsPerDoubling)));
        var mostPoints = Math.Min(MostPoints, limitsTimesPoints / Math.Max(1, workPerPoint));
        foreach (var (key, sides) in orthants.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var limits = Array.ConvertAll(sides, limit => limit.Side * betas[limit.Mode]);
            var orthant = new Orthant(limits, (i, j) => sides[i].Side * sides[j].Side * Cached(sides[i].Mode, sides[j].Mode));
            var part = orthant.Integrate(points, (ulong)key, tolerance, tolerance * total / Math.Sqrt(orthants.Count), mostPoints);
            total += part.Value;
            error = double.Hypot(error, part.Error);
        }

        return (Math.Min(total, 1), total > 0 ? error / total : double.PositiveInfinity);

        double Cached(int i, int j) => known.TryGetValue((i, j), out var rho) ? rho : known[(i, j)] = Correlation(i, j);
    }

    private (double Pf, double Cov) Sample(Node root, bool isSeries, RunContext context)
    {
        // With the coordinates that most modes have first, the planes of correlated variables begin alike, and are summed as a matrix.
        var coordinates = Enumerable.Range(0, alphas[0].Length);
        int[] order = [.. isSeries ? coordinates.OrderByDescending(k => alphas.Count(alpha => alpha[k] != 0)) : coordinates];
        Node[] inputs = [.. coordinates.Select(graph.Input)];
        var planes = graph.Substitute(root, node => node.Op == Op.Input ? Plane(node.Index) : null);
        var run = new SamplingRun(new LimitState(planes, inputs.Length), sampled, context with { Progress = null }, "form");
        var estimate = (isSeries ? InHalfSpaces(run) : null) ?? RareMethods.Sample(run)?.Estimate;
        context.Cancellation.ThrowIfCancellationRequested();
        return estimate is { IsSound: true } ? (estimate.Pf, estimate.Cov) : (0, double.PositiveInfinity);

        Node Plane(int mode) => graph.Add(graph.Negate(graph.Dot(Array.ConvertAll(order, k => alphas[mode][k]), inputs)), betas[mode]);
    }

    private static RunningEstimate? InHalfSpaces(SamplingRun run)
    {
        var budget = run.Budget.For(BudgetPlan.HalfSpaces);
        var sampling = HalfSpaceSampling.Start(run, budget);
        sampling?.Run(run.Settings.TargetCov, budget);
        return sampling is { Estimate.IsSound: true } ? sampling.Estimate : null;
    }
}
