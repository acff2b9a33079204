using ReliabilityDsl.Compilation;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Chains;

/// <summary>
/// Subset simulation (Au and Beck, 2001). A pilot run chooses the levels and the step sizes. The estimate is the mean of independent
/// repeats with those held fixed, so each is unbiased, and their spread holds all the correlation within and between levels.
/// </summary>
internal sealed class SubsetSimulation : IEstimator
{
    // A probability of 1e-60. It ends a descent that never reaches failure.
    private const int MostLevels = 60;

    // The pilot's chains are so few that its budget would pay for this many levels, a pf of 1e-8.
    private const int ExpectedLevels = 8;

    // The first step size, as a part of each coordinate's spread. The pilot tunes it from there.
    private const double FirstFactor = 0.7;

    // The spread of 32 repeats gives their c.o.v. to about 13%. A small budget has fewer, so that each keeps enough chains to arrive.
    private const int WantedRepeats = 32;
    private const int FewestRepeats = 6;
    private const int WantedChains = 32;
    private const int FewestChains = 4;
    private const int SmallestLevel = FewestChains * LevelSamples.Steps;

    // The samples of the event that are kept, for shaping and auditing a density: from the pilot, and from the first repeats.
    private const int PointsOfPilot = 512;
    private const int PointsPerRepeat = 48;
    private const int FewestRepeatsKept = 4;
    private const int MostRepeatsKept = 96;
    private const int MostCoordinatesKept = 4_000_000;

    // The work of a chain's step, beside that of its sample.
    private const double WorkPerStep = 6;
    private const double WorkPerCoordinate = 1.5;

    // What is left of a probability after taking the undefined part from it is rounding, below this part of it.
    private const double Rounding = 1e-12;

    private readonly SamplingRun run;
    private readonly LimitState limitState;
    private readonly MixtureDensity? guide;
    private readonly ParallelGroups? groups;
    private readonly int evaluationsPerStep;
    private readonly double cost;
    private readonly List<Stage> stages = [];
    private int chains;

    /// <param name="run">The problem.</param>
    /// <param name="guide">If given, the chains climb this density, in place of following the slope of G, until they fail.</param>
    public SubsetSimulation(SamplingRun run, MixtureDensity? guide = null)
    {
        this.run = run;
        this.guide = guide;
        limitState = guide is null ? run.Logic.Sloped : run.LimitState;
        groups = guide is null ? ParallelGroups.Of(limitState) : null;
        evaluationsPerStep = 1 + (groups?.EvaluationsPerStep ?? 0);
        cost = WorkPerStep + (WorkPerCoordinate * run.Dimension) + Cost.OfSample(limitState) + (guide?.Cost ?? 0);
    }

    public string Title => guide is null ? "subset simulation" : "subset simulation led to the regions found";

    /// <summary>Whether the pilot has had its turn, even if its budget was too small to start it.</summary>
    public bool HasRunPilot { get; private set; }

    /// <summary>Whether the pilot reached the event.</summary>
    public bool Arrived { get; private set; }

    /// <summary>The pilot's estimate of the probability of the last level that it reached.</summary>
    public double PilotProbability { get; private set; } = 1;

    /// <summary>The work of as many repeats as an estimate should have.</summary>
    public double WorkOfWantedRepeats => cost * evaluationsPerStep * WantedRepeats * stages.Count * LevelSamples.Steps * run.Lanes;

    public RunningEstimate Estimate { get; private set; } = new(1, ofRepeats: true);

    /// <summary>Samples of the event from the pilot.</summary>
    public List<double[]> PilotPoints { get; private set; } = [];

    /// <summary>Samples of the event from the first repeats, each weighted by its repeat's estimate.</summary>
    public List<WeightedPoint> Points { get; } = [];

    public SamplingResult Describe(Problem problem) => new SubsetResult
    {
        Repeats = Estimate.Sums.Count,
        LevelsAreOfG = guide is null && limitState == run.LimitState,
        Levels = stages.ConvertAll(stage => new SubsetLevel(
            stage.Level.Threshold, Estimate.Sums.Count > 0 ? stage.Total / Estimate.Sums.Count : stage.PilotProbability)),
    };

    /// <param name="budget">Its share.</param>
    /// <param name="whole">If given, a pilot that its share cannot pay for has the fewest chains, and may spend all of this.</param>
    public void RunPilot(Budget budget, Budget? whole = null)
    {
        HasRunPilot = true;
        var size = (int)Math.Min(run.Lanes, budget.Affordable(cost) / (ExpectedLevels * LevelSamples.Steps * evaluationsPerStep));
        if (size < FewestChains && !(whole?.Affordable(cost) >= SmallestLevel))
            return;
        if (size <= FewestChains && whole is not null)
        {
            size = FewestChains;
            budget = whole;
        }

        var samples = NewSamples(size);
        var random = run.NextRandom();
        var factor = FirstFactor;
        budget.Spend(samples.Size, cost);
        samples.Draw(random);
        while (stages.Count < MostLevels && !run.IsCancelled)
        {
            var level = samples.NextLevel();
            var fraction = samples.Select(level);
            var isStuck = fraction == 0 || (stages.Count > 0 && level == stages[^1].Level);
            if (isStuck || (level != Level.Event && !budget.TrySpend(samples.Size * evaluationsPerStep, cost)))
                return;
            PilotProbability *= fraction;
            if (level == Level.Event)
            {
                stages.Add(new Stage(level, 0, [], PilotProbability));
                Arrived = true;
                PilotPoints = samples.Points(PointsOfPilot);
                Estimate = new RunningEstimate(PilotProbability, ofRepeats: true) { LeastCount = WantedRepeats };
                return;
            }

            samples.Resample(random);
            var spreads = ConditionalSampler.Spreads(samples.Seeds);
            factor = samples.Walk(level, factor, spreads, random, adapts: true);
            stages.Add(new Stage(level, factor, spreads, PilotProbability));
        }
    }

    public void Run(double cov, Budget budget)
    {
        if (!Arrived || Estimate.Reaches(cov))
            return;
        var affordableChains = budget.Affordable(cost) / (stages.Count * LevelSamples.Steps * evaluationsPerStep);
        if (chains == 0 && affordableChains >= FewestChains * FewestRepeats)
        {
            var fewest = Math.Min(affordableChains / FewestRepeats, WantedChains);
            chains = (int)Math.Clamp(affordableChains / WantedRepeats, fewest, run.Lanes);
        }

        if (chains == 0 || affordableChains < chains)
            return;
        var done = Estimate.Sums.Count;
        var kept = Math.Clamp(MostCoordinatesKept / (PointsPerRepeat * (run.Dimension + 1)), FewestRepeatsKept, MostRepeatsKept);
        run.RunBlocks(affordableChains / chains, () => NewSamples(chains), RunBlock, repeat =>
        {
            for (var i = 0; i < stages.Count; i++)
                stages[i].Total += repeat.Probabilities[i];
            Points.AddRange(repeat.Points.Select(u => new WeightedPoint(u, repeat.Probabilities[^1] / repeat.Points.Count)));
            return Estimate.Add(repeat.Sums, repeat.Evaluations, cost, run, budget, cov);
        });

        Repeat RunBlock(LevelSamples samples, RandomStream random, long block) => RunOnce(samples, random, done + block < kept);
    }

    /// <summary>Where the budget was too small for enough repeats, spends it on those that it does pay for.</summary>
    public void RunFewRepeats(double cov, Budget budget)
    {
        if (chains > 0)
            return;
        chains = FewestChains;
        Run(cov, budget);
    }

    private Repeat RunOnce(LevelSamples samples, RandomStream random, bool keepsPoints)
    {
        var probabilities = new double[stages.Count];
        var probability = 1.0;
        var evaluations = (long)samples.Size;
        samples.Draw(random);
        foreach (var (i, stage) in stages.Index())
        {
            probability *= samples.Select(stage.Level);
            probabilities[i] = probability;
            if (probability == 0 || i == stages.Count - 1)
                break;
            samples.Resample(random);
            samples.Walk(stage.Level, stage.Factor, stage.Spreads, random);
            evaluations += samples.Size * evaluationsPerStep;
        }

        // The event is failure or an undefined G. Here the two are told apart.
        var (undefined, example) = samples.Undefined();
        var ofLevelBefore = stages.Count > 1 ? probabilities[^2] : 1;
        var undefinedProbability = undefined == 0 ? 0 : ofLevelBefore * undefined / samples.Size;
        var pf = probability - undefinedProbability;
        var sums = Estimate.Sums.Empty();
        sums.Add(pf > Rounding * probability ? pf : 0);
        sums.NoteUndefined(undefinedProbability, undefined, example);
        return new Repeat(sums, evaluations, probabilities, keepsPoints ? samples.Points(PointsPerRepeat) : []);
    }

    private LevelSamples NewSamples(int size)
    {
        if (guide is null)
            return new LevelSamples(block => block.Evaluate(limitState), run.Dimension, size, groups);
        MixtureDensity.Scratch? scratch = null;
        return new LevelSamples(EvaluateGuided, run.Dimension, size);

        // Where G is safe its place is taken by the weight φ/q, which falls towards the regions that the guide covers.
        void EvaluateGuided(PointBlock block)
        {
            block.Evaluate(limitState);
            scratch ??= new MixtureDensity.Scratch(block.Lanes);
            var weights = guide.Weights(block, scratch);
            for (var lane = 0; lane < block.Count; lane++)
                block.Values[lane] = SamplingRun.IsEvent(block.Values[lane]) ? block.Values[lane] : weights[lane];
        }
    }

    /// <summary>A level, and the step sizes of the chains that start from it.</summary>
    private sealed record Stage(Level Level, double Factor, double[] Spreads, double PilotProbability)
    {
        /// <summary>The sum over the repeats of their estimates of this level's probability.</summary>
        public double Total { get; set; }
    }

    private sealed record Repeat(WeightSums Sums, long Evaluations, double[] Probabilities, List<double[]> Points);
}
