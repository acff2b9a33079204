using System.Runtime.CompilerServices;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>
/// Where every mode is a plane and any one fails the whole, failure is a union of half-spaces with the probabilities pₖ = Φ(−βₖ).
/// A half-space is picked in proportion to pₖ and a plain sample is drawn within it. If S modes fail there, its weight is Σpₖ/S.
/// Nothing outside the half-spaces fails and no weight exceeds Σpₖ, so no region can be missed.
/// </summary>
internal sealed class HalfSpaceSampling : IEstimator
{
    // The rule of three: n draws may well have missed a part of probability 3·Σpₖ/n.
    private const double UnseenDraws = 3;

    // Before any are drawn, the weights are taken to have this relative variance. That of a lightly damped oscillator is about 2.
    private const double UsualVariance = 3;

    // Enough points to tell the regions and the variables that matter, within a few megabytes.
    private const int MostPoints = 4_000;
    private const int MostCoordinates = 1_000_000;

    // Below this, a uniform part of the probability could underflow.
    private const double LeastTotal = 1e-250;

    private readonly SamplingRun run;
    private readonly ModeSweep sweep;
    private readonly ModePlanes planes;
    private readonly double[] probabilities;
    private readonly double[] cumulative;
    private readonly double total;
    private readonly BlockProgram counting;
    private bool hasMisfit;

    private HalfSpaceSampling(SamplingRun run, ModeSweep sweep, ModePlanes planes)
    {
        this.run = run;
        this.sweep = sweep;
        this.planes = planes;
        probabilities = Array.ConvertAll(planes.Betas, StandardNormal.Sf);
        cumulative = new double[probabilities.Length];
        for (var k = 0; k < cumulative.Length; k++)
            cumulative[k] = total += probabilities[k];
        var graph = new GraphBuilder();
        var modes = ModeSweep.InSeries(run.LimitState);
        var failed = graph.Sum(modes.ConvertAll(margin => graph.Select(margin, graph.Constant(1), graph.Constant(0))));
        counting = new BlockProgram([failed, run.LimitState.Root], run.Dimension);
        Estimate = new RunningEstimate(total) { LeastCount = run.Profile.LeastSamples };
    }

    public string Title => "importance sampling";

    public RunningEstimate Estimate { get; }

    public int HalfSpaces => sweep.Modes;

    /// <summary>The first samples.</summary>
    public List<WeightedPoint> Points { get; } = [];

    /// <summary>The design points, of nearly parallel modes only the nearest.</summary>
    public IEnumerable<double[]> DesignPoints =>
        planes.Leaders.Select(leader => Vectors.Scaled(Math.Max(0, planes.Betas[leader.Mode]), leader.Alpha));

    /// <summary>Whether the c.o.v. is reached, and no part that matters to it can have gone unseen.</summary>
    public bool IsExhaustive => !hasMisfit && Estimate.Reaches(run.Settings.TargetCov);

    /// <summary>About the work of a run to the c.o.v.; infinite unless G is a series of planes.</summary>
    public static double WorkToCov(SamplingRun run)
    {
        if (!GraphWalk.InOrder(ModeSweep.InSeries(run.LimitState)).TrueForAll(Mode.IsLinearStep) || run.LimitState.IsExpensive)
            return double.PositiveInfinity;
        var draws = Math.Max(run.Profile.LeastSamples, UsualVariance / Math.Pow(run.Settings.TargetCov, 2));
        return ModeSweep.WorkToStart(run.LimitState) + (draws * WorkOfDraw(run.LimitState));
    }

    /// <summary>Finds the planes of a G that is a series of them. Null if the budget is too small, or one of them has no β.</summary>
    public static HalfSpaceSampling? Start(SamplingRun run, Budget budget)
    {
        var modes = ModeSweep.InSeries(run.LimitState).Count;
        if (budget.EvaluationsLeft < modes + run.Profile.LeastSamples)
            return null;
        if (!budget.TrySpend(modes, ModeSweep.WorkToStart(run.LimitState) / modes))
            return null;
        var sweep = ModeSweep.Of(run.LimitState);
        var planes = new ModePlanes(sweep, new double[run.Dimension], run.Context.Cancellation);
        if (!planes.Betas.All(beta => beta > double.NegativeInfinity) || !planes.Slopes.All(double.IsFinite))
            return null;
        var sampling = new HalfSpaceSampling(run, sweep, planes);
        return sampling.total > LeastTotal ? sampling : null;
    }

    public void Run(double cov, Budget budget)
    {
        var work = WorkOfDraw(run.LimitState);
        var lanes = Math.Min(sweep.Capacity, counting.Capacity);
        var blocksKept = (Math.Min(MostPoints, MostCoordinates / run.Dimension) - Points.Count) / lanes;
        run.RunBlocks(budget.Affordable(work) / lanes, () => new Workspace(sweep, counting, lanes), Block, block =>
        {
            hasMisfit |= block.Sums.Count < lanes;
            Points.AddRange(block.Points);
            var pf = Estimate.Sums.Count > 0 ? Estimate.Pf : block.Sums.Mean;
            if (pf > 0)
                Estimate.LeastCount = Math.Max(run.Profile.LeastSamples, (long)Math.Ceiling(UnseenDraws * total / (cov * pf)));
            return Estimate.Add(block.Sums, lanes, work, run, budget, cov) && !hasMisfit;
        });

        Draws Block(Workspace space, RandomStream random, long index) => Draw(space, random, keepsPoints: index < blocksKept);
    }

    public SamplingResult Describe(Problem problem) =>
        new ImportanceResult { EffectiveSamples = Estimate.Sums.EffectiveCount, LargestWeight = Estimate.Sums.LargestShare };

    private static double WorkOfDraw(LimitState limitState) => ModeSweep.WorkOfOne(limitState) + Cost.OfSample(limitState);

    // u = z + (t − α·z)·α, for standard normal z and a t from the normal tail beyond β. As α = −∇g/|∇g|, that is z + shift·∇g.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Draws Draw(Workspace space, RandomStream random, bool keepsPoints)
    {
        var (modes, shifts, gradients, points) = (space.Modes, space.Shifts, space.Gradients, space.Points);
        var lanes = modes.Length;
        for (var lane = 0; lane < lanes; lane++)
            modes[lane] = ColumnMath.CountBelow(cumulative, total * random.NextUniform());
        sweep.Run(gradients, modes);
        Array.Clear(shifts);
        for (var i = 0; i < run.Dimension; i++)
        {
            random.FillNormals(points.Input(i)[..lanes]);
            ColumnMath.AddProduct(shifts, points.Input(i), gradients.Output(1 + i));
        }

        for (var lane = 0; lane < lanes; lane++)
        {
            var t = -StandardNormal.Quantile(probabilities[modes[lane]] * random.NextUniform());
            var slope = planes.Slopes[modes[lane]];
            shifts[lane] = -(t + (shifts[lane] / slope)) / slope;
        }

        for (var i = 0; i < run.Dimension; i++)
            ColumnMath.AddProduct(points.Input(i)[..lanes], shifts, gradients.Output(1 + i));
        sweep.Clear(gradients, modes);
        points.Run(lanes);
        return Weigh(points, lanes, keepsPoints);
    }

    // A point at which G itself does not fail is left out, which ends the run: the planes are then not to be trusted.
    private Draws Weigh(BlockEvaluator points, int lanes, bool keepsPoints)
    {
        var draws = new Draws(Estimate.Sums.Empty(), []);
        var counts = points.Output(0);
        var values = points.Output(1);
        for (var lane = 0; lane < lanes; lane++)
        {
            if (!(values[lane] < 0 && counts[lane] >= 1))
                continue;
            draws.Sums.Add(total / counts[lane]);
            if (!keepsPoints)
                continue;
            var u = new double[run.Dimension];
            for (var i = 0; i < u.Length; i++)
                u[i] = points.Input(i)[lane];
            draws.Points.Add(new WeightedPoint(u, total / counts[lane]));
        }

        return draws;
    }

    private sealed record Draws(WeightSums Sums, List<WeightedPoint> Points);

    private sealed class Workspace(ModeSweep sweep, BlockProgram counting, int lanes) : IDisposable
    {
        public int[] Modes { get; } = new int[lanes];

        public double[] Shifts { get; } = new double[lanes];

        // A plane has the same gradient everywhere, so it does not matter at which points these columns were last used.
        public BlockEvaluator Gradients { get; } = sweep.Rent();

        public BlockEvaluator Points { get; } = counting.Rent();

        public void Dispose()
        {
            Gradients.Dispose();
            Points.Dispose();
        }
    }
}
