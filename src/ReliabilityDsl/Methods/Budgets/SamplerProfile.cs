using ReliabilityDsl.Compilation;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Budgets;

/// <summary>How freely the samplers spend evaluations. There are two: <see cref="Formula"/> and <see cref="ExpensiveModel"/>.</summary>
internal sealed record SamplerProfile
{
    /// <summary>G costs nanoseconds, so blocks are large, and no spread is believed before it rests on thousands of terms.</summary>
    public static SamplerProfile Formula { get; } = new()
    {
        DefaultEvaluations = null,
        SamplesInParallel = true,
        SolvesBySurrogate = false,
        PlainBlockSize = BlockSampler.BlockSize(false),
        MostSamplesPerBlock = int.MaxValue,
        MostBlocksPerBatch = 4,
        MostLinesPerBlock = 128,
        LeastSamples = 4096,
        LeastLines = 1024,
        RoughCov = 0.03,
        FurtherStarts = 24,
        WideSearchAfterDesignPoints = BudgetPlan.WideSearch,
        EvaluationsPerDerivative = 0,
        JoinsRegions = true,
    };

    /// <summary>G is a run of another program, so blocks are small, to stop soon after the c.o.v., and extras are left out.</summary>
    public static SamplerProfile ExpensiveModel { get; } = new()
    {
        DefaultEvaluations = 2_000,
        SamplesInParallel = false,
        SolvesBySurrogate = true,
        PlainBlockSize = BlockSampler.BlockSize(true),
        MostSamplesPerBlock = 32,
        MostBlocksPerBatch = 1,
        MostLinesPerBlock = 8,
        LeastSamples = 128,
        LeastLines = 20,
        RoughCov = null,
        FurtherStarts = 2,
        WideSearchAfterDesignPoints = BudgetPlan.SparingWideSearch,
        EvaluationsPerDerivative = 2,
        JoinsRegions = false,
    };

    /// <summary>The cap of a rare-event method with no <c>samples</c>; null where only work is capped.</summary>
    public required long? DefaultEvaluations { get; init; }

    /// <summary>Whether blocks may run side by side. A thread that runs ahead spends evaluations that nobody counts.</summary>
    public required bool SamplesInParallel { get; init; }

    /// <summary>Whether <c>solve</c> takes its answer from kriging.</summary>
    public required bool SolvesBySurrogate { get; init; }

    /// <summary>The samples in a block of plain Monte Carlo.</summary>
    public required int PlainBlockSize { get; init; }

    /// <summary>A cap on the samples in a block of importance sampling, beside that of the cache.</summary>
    public required int MostSamplesPerBlock { get; init; }

    /// <summary>How many such blocks may pass between two looks at the c.o.v.</summary>
    public required int MostBlocksPerBatch { get; init; }

    /// <summary>How many lines may pass between two looks at the c.o.v.</summary>
    public required int MostLinesPerBlock { get; init; }

    /// <summary>How many weighted samples there must be before their spread is believed.</summary>
    public required int LeastSamples { get; init; }

    /// <summary>The same for lines, each of which says more than a sample.</summary>
    public required int LeastLines { get; init; }

    /// <summary>
    /// The c.o.v. to which a density is tried before it is kept: by 3% the mean of skewed weights is close to normal. Null for the c.o.v.
    /// asked for.
    /// </summary>
    public required double? RoughCov { get; init; }

    /// <summary>From how many more starts a curved mode's design points are sought.</summary>
    public required int FurtherStarts { get; init; }

    /// <summary>What the sign search gets once a design point is known.</summary>
    public required BudgetStage WideSearchAfterDesignPoints { get; init; }

    /// <summary>What each component of a gradient costs: nothing from a formula, and two runs by central differences.</summary>
    public required int EvaluationsPerDerivative { get; init; }

    /// <summary>Whether evaluations are spent on finding which failure regions touch, which only describes the answer.</summary>
    public required bool JoinsRegions { get; init; }

    public static SamplerProfile For(LimitState limitState) => limitState.IsExpensive ? ExpensiveModel : Formula;

    /// <summary>The context to run blocks in.</summary>
    public RunContext ForBlocks(RunContext context) => SamplesInParallel ? context : context with { Threads = 1 };
}
