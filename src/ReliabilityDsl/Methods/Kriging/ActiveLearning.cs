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

    // Sampling the surrogate costs no evaluations, so its c.o.v. is held to this share of the one asked for.
    private const double SamplingShare = 0.2;

    // Below this the surrogate is taken to have no rare region at all: β is over 8.
    private const double NegligiblePf = 1e-16;

    // From this many samples on, their standard error is known well enough to stop before it is down to its share.
    private const int AmpleSamples = 50_000;

    // A c.o.v. finer than the default may multiply the work of sampling by up to this.
    private const double MostEffort = 10;

    // A survey waits until the bounds are this close, as a share of pf, for only then is it known how far out to look.
    private const double WidthForSurvey = 0.25;

    // A survey goes at least this far out, and still counts when β has since grown by the slack.
    private const double LeastReach = 3;
    private const double ReachSlack = 0.5;

    // Learning gives up when this share of the first design has no value and, later, one in so many of all the points.
    private const double MostUndefinedAtFirst = 0.7;
    private const double PointsPerUndefined = 3;

    // Bounds within the first share of the tolerance, with a sampling error over the second: more evaluations would not help.
    private const double SettledShare = 1.0 / 3;
    private const double UnmeasurableShare = 0.8;

    // The address of its random numbers, apart from those of the other methods.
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
        this.settings = settings;
        this.budget = budget;
        this.context = context;
        Surrogate = new Surrogate(problem);
        random = new RandomStream(settings.Seed, Stream);
        var effort = Math.Clamp(Math.Pow(KrigingSettings.DefaultCov / settings.Cov, 2), 1, MostEffort);
        sampler = new SurrogateSampler(Surrogate, random, effort, context.Cancellation);
    }

    public Surrogate Surrogate { get; }

    /// <summary>The last sample of the surrogate.</summary>
    public SurrogateSample? Sample { get; private set; }

    /// <summary>The estimate after each batch.</summary>
    public IReadOnlyList<(int Points, int Side, SurrogateEstimate Estimate)> History => history;

    private int Left => budget - Surrogate.Points.Count;

    // The half-width of the interval that will do, as a share of pf.
    private double Tolerance => KrigingSettings.Z95 * (Left == 0 ? settings.LoosestCov ?? settings.Cov : settings.Cov);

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

    // Measures the surrogate, then ends the learning or evaluates one more batch. Null to go on.
    private LearningEnd? Step()
    {
        var estimate = Measure();
        var isNarrow = estimate.Width <= Tolerance - (StandardErrors * SamplingShare * settings.Cov);
        var isEmpty = estimate.High < NegligiblePf;
        var mayConclude = (isNarrow || Left == 0) && IsChecked(estimate) && estimate.Width < Tolerance;
        if (mayConclude && Conclude() is { } conclusion)
            return conclusion;
        if (isEmpty && IsChecked(estimate) && !Surrogate.Values.Any(g => Sample!.Side * g < 0))
            return LearningEnd.NothingFound;
        if (IsTooOftenUndefined())
            return LearningEnd.Undefined;
        if (Left == 0)
            return estimate.Undefined > Tolerance * estimate.Value ? LearningEnd.Undefined : LearningEnd.OutOfEvaluations;

        var isSurveyDue = !IsSurveyed(estimate) && (estimate.Width < WidthForSurvey || isEmpty);
        if (!isSurveyDue && Refine())
            return null;
        if (Survey(Reach(estimate)))
            return null;

        // Nothing is in doubt, and there is nowhere left to look.
        if (!IsChecked(estimate))
            return LearningEnd.OutOfEvaluations;
        return Conclude() ?? LearningEnd.Unmeasurable;
    }

    private bool IsTooOftenUndefined()
    {
        var atFirst = MostUndefinedAtFirst * SpaceFillingDesign.FirstCount(Surrogate.Dimension);
        var later = Surrogate.Points.Count / PointsPerUndefined;
        return Surrogate.Values.Count(double.IsNaN) >= Math.Max(atFirst, later);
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
    private static double Reach(SurrogateEstimate estimate)
    {
        var beta = -StandardNormal.Quantile(Math.Clamp(estimate.Value, NegligiblePf, 0.5));
        return Math.Max(LeastReach, beta + 1);
    }

    private bool IsSurveyed(SurrogateEstimate estimate) => surveyedReach >= Reach(estimate) - ReachSlack;

    private bool IsChecked(SurrogateEstimate estimate) => !wasSurprised && IsSurveyed(estimate);

    // Null where the larger sample shows that the bounds are not close after all.
    private LearningEnd? Conclude()
    {
        Sample = sampler.Fine(Sample!.Side, IsEnough);
        var estimate = Sample.Estimate;
        history[^1] = (Surrogate.Points.Count, Sample.Side, estimate);
        var sampling = SamplingWidth(estimate);
        if (estimate.Width + sampling <= Tolerance)
            return LearningEnd.Converged;
        if (estimate.Width < SettledShare * Tolerance && sampling > UnmeasurableShare * Tolerance)
            return LearningEnd.Unmeasurable;
        return null;
    }

    // What sampling adds to the half-width of the interval, as a share of pf.
    private static double SamplingWidth(SurrogateEstimate estimate) => StandardErrors * estimate.Error / estimate.Value;

    // The bounds alone are too wide, or the error is down to its share, or it fits in what the bounds leave of the tolerance.
    private bool IsEnough(SurrogateSample sample)
    {
        var estimate = sample.Estimate;
        if (!(estimate.Width < Tolerance))
            return true;
        if (estimate.Error <= SamplingShare * settings.Cov * estimate.Value)
            return true;
        return sample.Count >= AmpleSamples && estimate.Width + SamplingWidth(estimate) <= Tolerance;
    }

    // Evaluates a batch where the sign of g is in doubt. False if it is in doubt nowhere.
    private bool Refine()
    {
        var count = Math.Min(Left, settings.BatchFor(Surrogate.Dimension));
        var points = BatchChoice.From(Sample!, Surrogate, count, random);
        if (points.Length > 0)
            Evaluate(points);
        return points.Length > 0;
    }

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
        var values = Surrogate.Learn(points);
        wasSurprised = values.Zip(predicted, IsSurprise).Contains(true);
    }

    private static bool IsSurprise(double g, double score) => (g < 0 && score > Sure) || (g >= 0 && score < -Sure);
}
