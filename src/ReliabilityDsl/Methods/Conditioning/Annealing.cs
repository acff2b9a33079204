using ReliabilityDsl.Sampling;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>
/// Finds where the posterior lies, with no use of slopes: particles start from a widened prior, are led level by level into the
/// conditions, and then feel ever more of the likelihood (sequential Monte Carlo). They only shape a density; no answer is read off them.
/// </summary>
/// <remarks>At each stage their density is φᵃ·Lᵇ below a level of the conditions' margin.</remarks>
internal sealed class Annealing(InformedSpace space, RandomStream random, CancellationToken cancellation)
{
    private const int Count = 400;

    // The first draws are many more, to meet a narrow region that no slope leads to.
    private const int FirstDraws = 4_000;
    private const int MovesPerStage = 6;
    private const int MostStages = 80;

    // Each level of the conditions keeps this share of the particles; each step in L keeps the second share of their worth.
    private const double LevelShare = 0.25;
    private const double KeptWorth = 0.4;

    // A move's length is spread over this many decades, so that none needs tuning. Some span the whole gap between two particles,
    // which carries one from peak to peak.
    private const double DecadesOfStep = 2.5;
    private const double ShareOfJumps = 0.1;

    // The widened posterior is sampled this many times, since its far points are what the density must cover.
    private const int WideSamples = 5;

    private double priorPower;
    private double likelihoodPower;
    private double level = double.PositiveInfinity;

    /// <summary>The particles as they are now; at the end, rough samples of the posterior.</summary>
    public Particle[] Particles { get; private set; } = [];

    /// <summary>The first draws, and the points that were met from the widened posterior on.</summary>
    public List<Particle> Visited { get; } = [];

    /// <summary>
    /// The factor on all standard deviations at the start. In a few dimensions 3 reaches ten of them; in many, a little more than 1
    /// already takes every draw far from the usual.
    /// </summary>
    public static double WideningFor(int dimension) => Math.Min(3, Math.Sqrt(1 + (16.0 / dimension)));

    /// <summary>Returns whether it found points at which the evidence is possible.</summary>
    public bool Run()
    {
        var widening = WideningFor(space.Dimension);
        var widePower = 1 / (widening * widening);
        priorPower = widePower;
        var first = space.Evaluate(FittedNormal.Prior(space.Dimension).Draw(random, FirstDraws, widening));
        Particles = Array.FindAll(first, IsDefined);
        Visited.AddRange(Particles);
        if (Particles.Length == 0 || !EnterConditions())
            return false;
        Anneal(widePower, widePower);
        for (var sample = 0; sample < WideSamples; sample++)
        {
            Move();
            Visited.AddRange(Particles);
        }

        Anneal(1, 1);
        Visited.AddRange(Particles);
        Particles = Array.FindAll(Particles, particle => particle.IsPossible);
        return Particles.Length > 0;
    }

    private static bool IsDefined(Particle particle) => double.IsFinite(particle.LogLikelihood) && !double.IsNaN(particle.Margin);

    private bool EnterConditions()
    {
        const double JustBelowZero = -double.Epsilon;
        for (var stage = 0; stage < MostStages && level > JustBelowZero; stage++)
        {
            // On a plateau the quantile is the level itself, and the next lower value stands in.
            var lower = Particles.Select(particle => particle.Margin).Where(margin => margin < level).Order().ToList();
            if (lower.Count > 0)
                level = Math.Max(JustBelowZero, lower[Math.Min(lower.Count - 1, (int)(LevelShare * Particles.Length))]);
            if (Array.TrueForAll(Particles, particle => particle.Margin < 0))
                break;
            Resample(Array.ConvertAll(Particles, particle => particle.Margin <= level ? 1.0 : 0));
            Move();
        }

        level = JustBelowZero;
        Particles = Array.FindAll(Particles, particle => particle.Margin < 0);
        return Particles.Length > 0;
    }

    private void Anneal(double toPriorPower, double toLikelihoodPower)
    {
        for (var stage = 1; stage <= MostStages; stage++)
        {
            var priorRise = toPriorPower - priorPower;
            var likelihoodRise = toLikelihoodPower - likelihoodPower;
            var gains = Array.ConvertAll(Particles, each => (priorRise * each.LogPrior) + (likelihoodRise * each.LogLikelihood));
            var part = stage == MostStages ? 1 : LongestStep(gains);
            priorPower += part * priorRise;
            likelihoodPower += part * likelihoodRise;
            Resample(Weights(gains, part));
            Move();
            if (part == 1)
                return;
        }
    }

    // The largest part of the way, to within a fifth, after which the weighted particles are still worth enough.
    private static double LongestStep(double[] gains)
    {
        const double Shortening = 0.8;
        const double ShortestStep = 1e-40;
        var part = 1.0;
        while (part > ShortestStep && Worth(Weights(gains, part)) is var worth && worth < KeptWorth * Count)
            part *= worth < 2 ? Math.Pow(Shortening, 8) : Shortening;
        return part > ShortestStep ? part : 1 / (1 + gains.Max() - gains.Min());

        static double Worth(double[] weights) => Math.Pow(weights.Sum(), 2) / Dot(weights, weights);
    }

    private static double[] Weights(double[] gains, double part)
    {
        var largest = gains.Max();
        return Array.ConvertAll(gains, gain => Math.Exp(part * (gain - largest)));
    }

    private void Resample(double[] weights) =>
        Particles = Array.ConvertAll(new SystematicResampler(Count, random.NextUniform()).Choose(weights), i => Particles[i]);

    // Metropolis steps of two kinds. One follows the difference of two particles, and so the posterior's own shape. The other leaves
    // the prior as it is, and so works in any number of dimensions.
    private void Move()
    {
        for (var move = 0; move < MovesPerStage; move++)
        {
            cancellation.ThrowIfCancellationRequested();
            var keepsPrior = move % 3 == 0;
            var trials = space.Evaluate(Array.ConvertAll(Particles, from => keepsPrior ? WithinPrior(from.Y) : AlongDifference(from.Y)));
            foreach (var (i, trial) in trials.Index())
            {
                var gain = likelihoodPower * (trial.LogLikelihood - Particles[i].LogLikelihood);
                gain += keepsPrior ? 0 : priorPower * (trial.LogPrior - Particles[i].LogPrior);
                if (Math.Log(random.NextUniform()) < gain && trial.Margin <= level && IsDefined(trial))
                    Particles[i] = trial;
            }
        }
    }

    private double StepLength() => Math.Pow(10, -DecadesOfStep * Math.Pow(random.NextUniform(), 2));

    // y′ = √(1 − σ²)·y + σ·z/√a
    private double[] WithinPrior(double[] y)
    {
        var sigma = StepLength();
        var z = new double[y.Length];
        random.FillNormals(z);
        return Plus(Scaled(Math.Sqrt(1 - (sigma * sigma)), y), sigma / Math.Sqrt(priorPower), z);
    }

    private double[] AlongDifference(double[] y)
    {
        var factor = random.NextUniform() < ShareOfJumps ? 1 : 2 * StepLength() / Math.Sqrt(y.Length);
        var difference = Plus(Particles[random.NextIndex(Particles.Length)].Y, -1, Particles[random.NextIndex(Particles.Length)].Y);
        return Plus(y, factor, difference);
    }
}
