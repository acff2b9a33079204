using ReliabilityDsl.Compilation;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>What the stages of one analysis share: the limit state, the budget, and a supply of independent random streams.</summary>
/// <remarks>
/// They all look for the <i>event</i> that G is not safe: below zero or undefined. So an undefined region is sought as hard as a failure
/// region is, and the two are told apart only in the final count.
/// </remarks>
internal sealed class SamplingRun
{
    // Far above the streams of plain Monte Carlo, so that the two are independent under one seed.
    private const long FirstStream = 1L << 33;

    private long streams = FirstStream;

    public SamplingRun(LimitState limitState, RareSettings settings, RunContext context, string method)
    {
        LimitState = limitState;
        Settings = settings;
        Context = context;
        Method = method;
        Profile = SamplerProfile.For(limitState);
        SampleCost = Cost.OfSample(limitState);
        Budget = settings.NewBudget(Profile);
    }

    public LimitState LimitState { get; }

    public RareSettings Settings { get; }

    public RunContext Context { get; }

    /// <summary>The analysis as a script calls it.</summary>
    public string Method { get; }

    public SamplerProfile Profile { get; }

    /// <summary>The work of drawing and evaluating one point.</summary>
    public double SampleCost { get; }

    public Budget Budget { get; }

    public int Dimension => LimitState.Dimension;

    public FailureLogic Logic => FailureLogic.Of(LimitState);

    public bool IsCancelled => Context.Cancellation.IsCancellationRequested;

    /// <summary>How many points a block holds, so that it stays in the cache.</summary>
    public int Lanes => Dimension switch
    {
        <= 200 => 256,
        <= 2_000 => 128,
        _ => 32,
    };

    public static bool IsEvent(double value) => !(value >= 0);

    public long NextStream() => streams++;

    public RandomStream NextRandom() => new(Settings.Seed, NextStream());

    /// <summary>Runs blocks of work, each with its own random numbers, and hands over their results in order.</summary>
    public void RunBlocks<TState, TResult>(
        long blocks, Func<TState> createState, Func<TState, RandomStream, long, TResult> work, Func<TResult, bool> accept)
    {
        var stream = NextStream();
        var context = Profile.ForBlocks(Context);
        BlockRunner.Run(context, blocks, () => new Worker<TState>(createState(), new RandomStream(0)), (worker, block) =>
        {
            worker.Random.Restart(Settings.Seed, stream, block);
            return work(worker.State, worker.Random, block);
        }, accept);
    }

    public void Report(double? fraction, double? pf) => Context.Progress?.Report(new RunProgress(Method, fraction, Budget.Evaluations, pf));

    private sealed record Worker<TState>(TState State, RandomStream Random);
}
