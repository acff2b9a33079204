using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>The rarer of failure and survival, with the density that importance sampling settled on, for drawing further samples.</summary>
internal sealed class RarerEvent
{
    /// <summary>The plain samples of <see cref="RoughPf"/>.</summary>
    public const int PilotSamples = 1024;

    // Apart from the streams of plain Monte Carlo and of a sampling run.
    private const long PilotStream = 1L << 32;

    private readonly Problem problem;
    private readonly MixtureDensity? mixture;

    /// <param name="problem">The limit state.</param>
    /// <param name="isSurvival">Whether survival is the rarer.</param>
    /// <param name="settings">For importance sampling.</param>
    /// <param name="context">The run.</param>
    /// <param name="method">The analysis as a script calls it.</param>
    public RarerEvent(Problem problem, bool isSurvival, RareSettings settings, RunContext context, string method)
    {
        this.problem = problem;
        IsSurvival = isSurvival;
        var margin = problem.LimitState.Root;
        var limitState = isSurvival ? new(new GraphBuilder().Not(margin), problem.Dimension) : problem.LimitState;
        var run = new SamplingRun(limitState, settings, context, method);
        var blank = new ImportanceResult();
        if (RareResults.KnownProbability(run) is { } known)
        {
            Estimate = RareResults.Exact(blank, problem, known);
            return;
        }

        var sampling = RareMethods.Sample(run);
        var result = sampling is null ? blank with { Warnings = [RareMethods.NothingFound(run)] } : RareResults.Of(sampling, run, problem);
        Estimate = result with { Evaluations = run.Budget.Evaluations };
        mixture = sampling?.Mixture;
        WorkOfSample = run.SampleCost + (mixture?.Cost ?? 0);
    }

    public bool IsSurvival { get; }

    /// <summary>Of the event's probability, or with the reason why there is none.</summary>
    public SamplingResult Estimate { get; }

    public double Probability => Estimate.Pf ?? double.NaN;

    /// <summary>Whether it can be sampled: its probability was found, and it may both happen and not.</summary>
    public bool CanBeSampled => mixture is not null && Probability is > 0 and < 1;

    public double WorkOfSample { get; }

    /// <summary>The share of a few plain samples that fail, which tells which event is the rarer.</summary>
    public static double RoughPf(Problem problem, long seed)
    {
        const int Lanes = 64;
        var block = new PointBlock(problem.Dimension, Lanes);
        var random = new RandomStream(seed, PilotStream);
        var failures = 0;
        for (var done = 0; done < PilotSamples; done += Lanes)
        {
            block.FillNormals(random);
            block.Evaluate(problem.LimitState);
            failures += block.Values.Count(value => value < 0);
        }

        return (double)failures / PilotSamples;
    }

    /// <summary>Whether the event happens where the limit state has this value.</summary>
    public bool Happens(double margin) => IsSurvival ? margin >= 0 : margin < 0;

    /// <summary>Fills a block with samples and their values of the limit state, and returns their weights φ/q.</summary>
    public double[] Draw(PointBlock block, RandomStream random)
    {
        var scratch = new MixtureDensity.Scratch(block.Lanes);
        mixture!.Draw(block, new int[mixture.Count], scratch, random);
        block.Evaluate(problem.LimitState);
        return mixture.Weights(block, scratch);
    }
}
