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
    private const int MostLevels = 60;
    private const int WantedRepeats = 32;
    private const int FewestRepeats = 6;
    private const int FewestChains = 4;
    private const int PointsPerRepeat = 48;

    private readonly SamplingRun study;
    private readonly LimitState limitState;
    private readonly MixtureDensity? guide;
    private readonly double cost;
    private readonly List<Stage> stages = [];
    private int chains;

    /// <param name="study">The problem.</param>
    /// <param name="guide">If given, the chains climb this density, in place of following the slope of G, until they fail.</param>
    public SubsetSimulation(SamplingRun study, MixtureDensity? guide = null)
    {
        this.study = study;
        this.guide = guide;
        limitState = guide is null ? study.Logic.Sloped : study.LimitState;
        cost = 6 + (1.5 * study.Dimension) + Cost.OfSample(limitState) + (guide?.Cost ?? 0);
    }

    public string Title => guide is null ? "subset simulation" : "subset simulation led to the regions found";

    /// <summary>Whether the pilot reached the event.</summary>
    public bool Arrived { get; private set; }

    /// <summary>The pilot's estimate of the probability of the last level that it reached.</summary>
    public double PilotProbability { get; private set; } = 1;

    /// <summary>The work of as many repeats as an estimate should have.</summary>
    public double WorkOfFewestRepeats => cost * WantedRepeats * stages.Count * LevelSamples.Steps * study.Lanes;

    public RunningEstimate Estimate { get; private set; } = new(1, ofRepeats: true);

    /// <summary>Samples of the event from the pilot.</summary>
    public List<double[]> PilotPoints { get; private set; } = [];

    /// <summary>Samples of the event from the first repeats, each weighted by its repeat's estimate.</summary>
    public List<WeightedPoint> Points { get; } = [];

    public SamplingResult Describe(Problem problem) => new SubsetResult
    {
        Repeats = Estimate.Sums.Count,
        LevelsAreOfG = guide is null && limitState == study.LimitState,
        Levels = stages.ConvertAll(stage => new SubsetLevel(
            stage.Level.Threshold, Estimate.Sums.Count > 0 ? stage.Total / Estimate.Sums.Count : stage.PilotProbability)),
    };

    public void RunPilot(Budget budget)
    {
        var size = (int)Math.Min(study.Lanes, budget.Affordable(cost) / (8 * LevelSamples.Steps));
        if (size < FewestChains)
            return;
        var (population, random, factor) = (NewPopulation(size), study.NextRandom(), 0.7);
        budget.Spend(population.Size, cost);
        population.Draw(random);
        while (stages.Count < MostLevels && !study.IsCancelled)
        {
            var level = population.NextLevel();
            var fraction = population.Select(level);
            var isStuck = fraction == 0 || (stages.Count > 0 && level == stages[^1].Level);
            if (isStuck || (level != Level.Event && !budget.TrySpend(population.Size, cost)))
                return;
            PilotProbability *= fraction;
            if (level == Level.Event)
            {
                stages.Add(new Stage(level, 0, [], PilotProbability));
                (Arrived, PilotPoints) = (true, population.Points(512));
                Estimate = new RunningEstimate(PilotProbability, ofRepeats: true) { LeastCount = WantedRepeats };
                return;
            }

            population.Resample(random);
            var spreads = ConditionalSampler.Spreads(population.Seeds);
            factor = population.Walk(level, factor, spreads, random, adapts: true);
            stages.Add(new Stage(level, factor, spreads, PilotProbability));
        }
    }

    public void Run(double cov, Budget budget)
    {
        if (!Arrived || Estimate.Reaches(cov))
            return;
        var affordableChains = budget.Affordable(cost) / (stages.Count * LevelSamples.Steps);
        if (chains == 0 && affordableChains >= FewestChains * FewestRepeats)
            chains = (int)Math.Clamp(affordableChains / WantedRepeats, Math.Min(affordableChains / FewestRepeats, 32), study.Lanes);
        if (chains == 0)
            return;
        var (done, kept) = (Estimate.Sums.Count, Math.Clamp(4_000_000 / (PointsPerRepeat * (study.Dimension + 1)), 4, 96));
        study.RunBlocks(affordableChains / chains, () => NewPopulation(chains), RunBlock, run =>
        {
            for (var i = 0; i < stages.Count; i++)
                stages[i].Total += run.Probabilities[i];
            Points.AddRange(run.Points.Select(u => new WeightedPoint(u, run.Probabilities[^1] / run.Points.Count)));
            return Estimate.Add(run.Sums, run.Evaluations, cost, study, budget, cov);
        });

        Repeat RunBlock(LevelSamples population, RandomStream random, long block) => RunOnce(population, random, done + block < kept);
    }

    private Repeat RunOnce(LevelSamples population, RandomStream random, bool keepsPoints)
    {
        var (probabilities, probability, evaluations) = (new double[stages.Count], 1.0, (long)population.Size);
        population.Draw(random);
        foreach (var (i, stage) in stages.Index())
        {
            probabilities[i] = probability *= population.Select(stage.Level);
            if (probability == 0 || i == stages.Count - 1)
                break;
            population.Resample(random);
            population.Walk(stage.Level, stage.Factor, stage.Spreads, random);
            evaluations += population.Size;
        }

        var (sums, (undefined, example)) = (Estimate.Sums.Empty(), population.Undefined());
        var undefinedProbability = undefined == 0 ? 0 : (stages.Count > 1 ? probabilities[^2] : 1) * undefined / population.Size;
        sums.Add(probability - undefinedProbability > 1e-12 * probability ? probability - undefinedProbability : 0);
        sums.NoteUndefined(undefinedProbability, undefined, example);
        return new Repeat(sums, evaluations, probabilities, keepsPoints ? population.Points(PointsPerRepeat) : []);
    }

    private LevelSamples NewPopulation(int size)
    {
        if (guide is null)
            return new LevelSamples(block => block.Evaluate(limitState), study.Dimension, size);
        MixtureDensity.Scratch? scratch = null;
        return new LevelSamples(block =>
        {
            block.Evaluate(limitState);
            var weights = guide.Weights(block, scratch ??= new MixtureDensity.Scratch(block.Lanes));
            for (var lane = 0; lane < block.Count; lane++)
                block.Values[lane] = SamplingRun.IsEvent(block.Values[lane]) ? block.Values[lane] : weights[lane];
        }, study.Dimension, size);
    }

    private sealed record Stage(Level Level, double Factor, double[] Spreads, double PilotProbability)
    {
        /// <summary>The sum over the repeats of their estimates of this level's probability.</summary>
        public double Total { get; set; }
    }

    private sealed record Repeat(WeightSums Sums, long Evaluations, double[] Probabilities, List<double[]> Points);
}
