using System.Runtime.CompilerServices;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Chains;

/// <summary>The samples of one level of subset simulation: a block of chains, and the state of each after each of ten steps.</summary>
internal sealed class LevelSamples
{
    /// <summary>A tenth of the samples seed the next level, so chains of ten steps fill it again.</summary>
    public const int Steps = 10;

    // How sharply the step size answers the acceptance rate at first. It is damped as the steps go on, so that it settles.
    private const double TuningGain = 3;

    // A sample is known by its step, in the high bits, and its chain's lane, in these low ones.
    private const int LaneBits = 16;
    private const int LaneMask = (1 << LaneBits) - 1;

    // Some long steps and some short ones, so that the chains move in regions of unlike widths.
    private static readonly double[] StepFactors = [1, 1, 1.8, 1, 0.5, 1, 1, 1.8, 1, 0.5];

    // The σ of the groups' own moves. Each has about one coordinate at its edge, for which these suit a β from 5 down to 1.
    private static readonly double[] GroupSigmas = [0.3, 0.5, 0.8];

    private readonly Action<PointBlock> evaluate;
    private readonly ParallelGroups? groups;
    private readonly ParallelGroups.Scratch? scratch;
    private readonly PointBlock[] states;
    private readonly ConditionalSampler sampler;
    private readonly double[] radii;
    private readonly int[] members;
    private int memberCount;

    public LevelSamples(Action<PointBlock> evaluate, int dimension, int chains, ParallelGroups? groups = null)
    {
        this.evaluate = evaluate;
        Seeds = new PointBlock(dimension, chains);
        states = [.. Enumerable.Range(0, Steps).Select(_ => new PointBlock(dimension, chains))];
        sampler = new ConditionalSampler(evaluate, Seeds.Lanes);
        this.groups = groups;
        scratch = groups?.NewScratch(Seeds);
        radii = Seeds.NewColumn();
        members = new int[Size];
    }

    public int Size => Steps * Seeds.Count;

    /// <summary>Where the chains start.</summary>
    public PointBlock Seeds { get; }

    /// <summary>Fills it with independent samples.</summary>
    public void Draw(RandomStream random)
    {
        foreach (var block in states)
        {
            block.FillNormals(random);
            evaluate(block);
        }
    }

    public Level NextLevel()
    {
        var values = new double[Size];
        var squaredRadii = new double[Size];
        var chains = Seeds.Count;
        for (var step = 0; step < Steps; step++)
        {
            states[step].SquaredRadii(radii);
            Array.Copy(radii, 0, squaredRadii, step * chains, chains);
            Array.Copy(states[step].Values, 0, values, step * chains, chains);
        }

        return Level.Next(values, squaredRadii);
    }

    /// <summary>Finds the samples within a level, and returns the fraction that they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Select(Level level)
    {
        var count = 0;
        for (var step = 0; step < Steps; step++)
        {
            var values = states[step].Values;
            if (level.UsesRadius)
                states[step].SquaredRadii(radii);
            for (var lane = 0; lane < Seeds.Count; lane++)
            {
                members[count] = (step << LaneBits) | lane;
                count += level.Count(values[lane], radii[lane]);
            }
        }

        memberCount = count;
        return (double)count / Size;
    }

    /// <summary>Takes the seeds from the selected samples by systematic resampling, which gives each the same expected number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resample(RandomStream random)
    {
        var resampler = new SystematicResampler(Seeds.Count, random.NextUniform());
        for (var lane = 0; lane < Seeds.Count; lane++)
        {
            var member = members[resampler.ChooseAmongEqual(lane, memberCount)];
            Seeds.Take(lane, states[member >> LaneBits], member & LaneMask);
        }
    }

    /// <summary>Runs the chains from their seeds. If <paramref name="adapts"/>, the factor on σ is tuned on the way. Returns it.</summary>
    public double Walk(Level level, double factor, double[] spreads, RandomStream random, bool adapts = false)
    {
        for (var step = 0; step < Steps; step++)
        {
            var from = step == 0 ? Seeds : states[step - 1];
            var accepted = sampler.Step(from, states[step], level, factor * StepFactors[step], spreads, random);
            groups?.Step(states[step], level.Threshold, GroupSigmas[step % GroupSigmas.Length], scratch!, random);
            if (adapts && StepFactors[step] == 1)
                factor = ConditionalSampler.Tuned(factor, accepted, spreads, TuningGain, damping: Math.Sqrt(1 + (step / 2.0)));
        }

        return factor;
    }

    /// <summary>Up to so many of the selected samples, evenly spaced among them, with those of one ancestor side by side.</summary>
    public List<double[]> Points(int most)
    {
        var count = Math.Min(most, memberCount);
        var spaced = Enumerable.Range(0, count).Select(k => members[(int)((long)k * memberCount / count)]);
        return [.. spaced.OrderBy(member => member & LaneMask).Select(PointOf)];
    }

    /// <summary>How many of the selected samples are undefined, and one of them.</summary>
    public (int Count, double[]? Example) Undefined()
    {
        var count = 0;
        var example = -1;
        foreach (var member in members.AsSpan(0, memberCount))
        {
            if (!double.IsNaN(states[member >> LaneBits].Values[member & LaneMask]))
                continue;
            count++;
            example = member;
        }

        return (count, count == 0 ? null : PointOf(example));
    }

    private double[] PointOf(int member) => states[member >> LaneBits].Point(member & LaneMask);
}
