using ReliabilityDsl.Execution;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>Why learning stopped.</summary>
internal enum LearningEnd
{
    Converged,
    OutOfEvaluations,

    /// <summary>Neither the evaluations nor the surrogate show anything on the rare side.</summary>
    NothingFound,

    /// <summary>Too many evaluations had no value.</summary>
    Undefined,

    /// <summary>The surrogate is settled, but sampling cannot measure its region closely enough.</summary>
    Unmeasurable,
    Interrupted,
}

/// <summary>
/// Evaluates a limit state in batches where its surrogate is in doubt, until the bounds on pf are close. A surrogate can be sure and
/// wrong, so it must also pass a survey of the places that it has no interest in, and its last batch must bring no surprise.
/// </summary>
internal sealed class ActiveLearning
{
    /// <summary>The interval adds this many standard errors of sampling to each of the surrogate's bounds.</summary>
    public const double StandardErrors = 3;

    /// <summary>A wrong sign at a score beyond this is a surprise.</summary>
    public const double Sure = 3;

    private const double SamplingShare = 0.2;
    private const double Negligible = 1e-16;
    private const int AmpleSamples = 50_000;
    private const long Stream = -800;

    private readonly KrigingSettings settings;
    private readonly RunContext context;
    private readonly int budget;
    private readonly RandomStream random;
    private readonly SurrogateSampler sampler;
    private readonly List<(int Points, int Side, SurrogateEstimate Estimate)> history = [];
    private double surveyedReach;
    private bool wasSurprised;

    public ActiveLearning(Problem problem, KrigingSettings settings, int budget, RunContext context)
    {
        (this.settings, this.budget, this.context) = (settings, budget, context);
        Surrogate = new Surrogate(problem);
        random = new RandomStream(settings.Seed, Stream);
        sampler = new SurrogateSampler(
            Surrogate, random, Math.Clamp(Math.Pow(KrigingSettings.DefaultCov / settings.Cov, 2), 1, 10), context.Cancellation);
    }

    public Surrogate Surrogate { get; }

    /// <summary>The last sample of the surrogate.</summary>
    public SurrogateSample? Sample { get; private set; }

    /// <summary>The estimate after each batch.</summary>
    public IReadOnlyList<(int Points, int Side, SurrogateEstimate Estimate)> History => history;

    private int Left => budget - Surrogate.Points.Count;

    private double Tolerance => 1.96 * (Left == 0 ? settings.LoosestCov ?? settings.Cov : settings.Cov);

    public LearningEnd Run()
    {
        try
        {
            Surrogate.Learn(SpaceFillingDesign.FirstDesign(Surrogate.Dimension, random));
            while (true)
            {
                if (Step() is { } end)
                    return end;
            }
        }
        catch (OperationCanceledException) when (context.Cancellation.IsCancellationRequested)
        {
            return LearningEnd.Interrupted;
        }
    }

    private LearningEnd? Step()
    {
        var estimate = Measure();
        var isNarrow = estimate.Width <= Tolerance - (StandardErrors * SamplingShare * settings.Cov);
        var isEmpty = estimate.High < Negligible;
        if ((isNarrow || Left == 0) && IsChecked(estimate) && estimate.Width < Tolerance && Conclude() is { } conclusion)
            return conclusion;
        if (isEmpty && IsChecked(estimate) && Surrogate.Values.All(g => !(Sample!.Side * g < 0)))
            return LearningEnd.NothingFound;
        if (Surrogate.Values.Count(double.IsNaN) >= Math.Max(SpaceFillingDesign.FirstCount(Surrogate.Dimension) * 0.7, Surrogate.Points.Count / 3.0))
            return LearningEnd.Undefined;
        if (Left == 0)
            return estimate.Undefined > Tolerance * estimate.Value ? LearningEnd.Undefined : LearningEnd.OutOfEvaluations;

        var isSurveyDue = surveyedReach < Reach(estimate) - 0.5 && (estimate.Width < 0.25 || isEmpty);
        var points = isSurveyDue
            ? []
            : BatchChoice.From(Sample!, Surrogate, Math.Min(Left, settings.BatchFor(Surrogate.Dimension)), random);
        if (points.Length > 0)
            Evaluate(points);
        else if (!Survey(Reach(estimate)))
            return IsChecked(estimate) ? Conclude() ?? LearningEnd.Unmeasurable : LearningEnd.OutOfEvaluations;
        return null;
    }

    private SurrogateEstimate Measure()
    {
        Sample = sampler.Rough();
        var estimate = Sample.Estimate;
        history.Add((Surrogate.Points.Count, Sample.Side, estimate));
        var pf = Sample.Side > 0 ? estimate.Value : 1 - estimate.Value;
        context.Progress?.Report(new RunProgress("kriging", null, Surrogate.Points.Count, pf));
        return estimate;
    }

    // A half-space one unit beyond β holds a few percent of pf at most.
    private static double Reach(SurrogateEstimate estimate) => Math.Max(3, 1 - StandardNormal.Quantile(Math.Clamp(estimate.Value, Negligible, 0.5)));

    private bool IsChecked(SurrogateEstimate estimate) => !wasSurprised && surveyedReach >= Reach(estimate) - 0.5;

    // Null where the larger sample shows that the bounds are not close after all.
    private LearningEnd? Conclude()
    {
        Sample = sampler.Fine(Sample!.Side, IsEnough);
        var estimate = Sample.Estimate;
        history[^1] = (Surrogate.Points.Count, Sample.Side, estimate);
        var sampling = StandardErrors * estimate.Error / estimate.Value;
        return estimate.Width + sampling <= Tolerance ? LearningEnd.Converged
            : estimate.Width < Tolerance / 3 && sampling > 0.8 * Tolerance ? LearningEnd.Unmeasurable
            : null;
    }

    // The error is down to its share, or fits in what the bounds leave of the tolerance, or the bounds alone are too wide.
    private bool IsEnough(SurrogateSample sample) =>
        sample.Estimate is var estimate && (!(estimate.Width < Tolerance) || estimate.Error <= SamplingShare * settings.Cov * estimate.Value
            || (sample.Count >= AmpleSamples && estimate.Width + (StandardErrors * estimate.Error / estimate.Value) <= Tolerance));

    // False if there is nowhere left to look. A survey that is cut short, or finds something, does not count.
    private bool Survey(double reach)
    {
        var points = SpaceFillingDesign.Survey(Surrogate.Points, reach, random);
        var isWhole = points.Length <= Left;
        wasSurprised = false;
        if (points.Length > 0)
            Evaluate([.. points.Take(Left)]);
        surveyedReach = isWhole && !wasSurprised ? reach : 0;
        return points.Length > 0;
    }

    private void Evaluate(double[][] points)
    {
        var predicted = Surrogate.Scores(points);
        wasSurprised = Surrogate.Learn(points).Zip(predicted).Any(pair => IsSurprise(pair.First, pair.Second));
    }

    public static bool IsSurprise(double g, double score) => g < 0 ? score > Sure : g >= 0 && score < -Sure;
}
