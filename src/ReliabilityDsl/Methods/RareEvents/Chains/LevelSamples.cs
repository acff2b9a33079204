using System.Runtime.CompilerServices;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Chains;

/// <summary>The samples of one level of subset simulation: a block of chains, and the state of each after each of ten steps.</summary>
internal sealed class LevelSamples
{
    public const int Steps = 10;

    // Some long steps and some short ones, so that the chains move in regions of unlike widths.
    private static readonly double[] StepFactors = [1, 1, 1.8, 1, 0.5, 1, 1, 1.8, 1, 0.5];

    private readonly Action<PointBlock> evaluate;
    private readonly PointBlock[] states;
    private readonly ConditionalSampler walker;
    private readonly double[] radii;
    private readonly int[] members;
    private int memberCount;

    public LevelSamples(Action<PointBlock> evaluate, int dimension, int chains)
    {
        this.evaluate = evaluate;
        Seeds = new PointBlock(dimension, chains);
        states = [.. Enumerable.Range(0, Steps).Select(_ => new PointBlock(dimension, chains))];
        walker = new ConditionalSampler(evaluate, Seeds.Lanes);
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
        var (values, squaredRadii, chains) = (new double[Size], new double[Size], Seeds.Count);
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
                members[count] = (step << 16) | lane;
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
            Seeds.Take(lane, states[member >> 16], member & 0xFFFF);
        }
    }

    /// <summary>Runs the chains from their seeds. If <paramref name="adapts"/>, the factor on σ is tuned on the way. Returns it.</summary>
    public double Walk(Level level, double factor, double[] spreads, RandomStream random, bool adapts = false)
    {
        for (var step = 0; step < Steps; step++)
        {
            var accepted =
                walker.Step(step == 0 ? Seeds : states[step - 1], states[step], level, factor * StepFactors[step], spreads, random);
            if (adapts && StepFactors[step] == 1)
                factor =
                    Math.Min(factor * Math.Exp(3 * (accepted - ConditionalSampler.WantedAcceptance) / Math.Sqrt(1 + (step / 2.0))), 2 / spreads.Min());
        }

        return factor;
    }

    /// <summary>Up to so many of the selected samples, evenly spaced among them, with those of one ancestor side by side.</summary>
    public List<double[]> Points(int most)
    {
        var count = Math.Min(most, memberCount);
        return [.. Enumerable.Range(0, count).Select(k => members[(int)((long)k * memberCount / count)]).OrderBy(m => m & 0xFFFF)
            .Select(PointOf)];
    }

    /// <summary>How many of the selected samples are undefined, and one of them.</summary>
    public (int Count, double[]? Example) Undefined()
    {
        var (count, example) = (0, -1);
        foreach (var member in members.AsSpan(0, memberCount))
        {
            if (double.IsNaN(states[member >> 16].Values[member & 0xFFFF]))
                (count, example) = (count + 1, member);
        }

        return (count, count == 0 ? null : PointOf(example));
    }

    private double[] PointOf(int member) => states[member >> 16].Point(member & 0xFFFF);
}
