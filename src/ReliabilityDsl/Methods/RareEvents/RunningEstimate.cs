using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>An estimate of pf as the mean of independent contributions, and the rule for when there are enough of them.</summary>
/// <param name="unit">About the size of pf.</param>
/// <param name="ofRepeats">
/// Whether a contribution is a whole repeat of a method, so that there are few, rather than one sample or line.
/// </param>
internal sealed class RunningEstimate(double unit, bool ofRepeats = false)
{
    /// <summary>This many undefined points are no fluke.</summary>
    public const int ManyUndefined = 100;

    /// <summary>With an undefined point to every so many failures, no precision in pf would give an answer.</summary>
    public const int FailuresPerUndefined = 10;

    // Past this c.o.v. the mean is too far from normal for its interval to hold.
    private const double LargestCov = 0.5;

    // The interval is already a factor of e^20 wide there, and more would overflow.
    private const double LargestCovOfInterval = 10;

    // The sums of contributions in a smaller unit would overflow.
    private const double SmallestUnit = 1e-300;

    // Among fewer contributions one often makes much of the variance by chance.
    private const int CountToJudgeTail = 100;

    // A c.o.v. within this many times 1/n is that of a few odd contributions among equal ones, and no sign of a heavy tail.
    private const double OddContributions = 3;

    // To stop at the c.o.v., no sample may make more of the variance than this, unless the c.o.v. is passed by this factor.
    private const double VarianceShareToStop = 0.1;
    private const double AmpleMargin = 4;

    // The history has a point each time that the evaluations grow by this factor: ten to a decade.
    private const double HistoryGrowth = 1.25;

    // A repeat is itself a mean, so fewer of them show a spread, and one may make more of it.
    private readonly int fewestEffective = ofRepeats ? 3 : 10;
    private readonly double dominantVarianceShare = ofRepeats ? 0.5 : 0.3;
    private readonly List<ConvergencePoint> history = [];

    public WeightSums Sums { get; } = new(unit is > SmallestUnit and <= 1 ? unit : 1);

    /// <summary>How many contributions there must be before their spread is believed.</summary>
    public long LeastCount { get; set; }

    /// <summary>The evaluations that the contributions took, without those of any preparation.</summary>
    public long Evaluations { get; private set; }

    public double Work { get; private set; }

    public double Pf => Math.Clamp(Sums.Mean, 0, 1);

    /// <summary>
    /// Equal contributions do not show that there are no others, so one unseen sample of a different size is allowed for.
    /// </summary>
    public double Cov => double.Hypot(Sums.Cov, 1.0 / (ofRepeats ? Evaluations : Sums.Count));

    /// <summary>Whether one contribution makes so much of the variance that the variance is itself a guess.</summary>
    public bool IsDominated =>
        Sums.Count >= CountToJudgeTail
        && Sums.LargestVarianceShare > dominantVarianceShare
        && Sums.Cov > OddContributions / Sums.Count;

    /// <summary>Whether part of the event is known to lie where the samples so far would hardly ever fall.</summary>
    public bool HasGap { get; set; }

    /// <summary>Whether the estimate and its c.o.v. may be believed.</summary>
    public bool IsSound => HasSpread && !HasGap;

    /// <summary>Whether undefined points are likely enough to move pf.</summary>
    public bool UndefinedCouldMovePf =>
        Sums.UndefinedAt is not null && UndefinedSamples.CouldMove(Sums.Undefined, Pf, Pf > 0 ? Pf * Cov : 0);

    /// <summary>Whether undefined points are so likely that no precision in pf would give an answer.</summary>
    public bool IsMostlyUndefined => Sums.UndefinedCount >= ManyUndefined && Sums.Undefined > Sums.Mean / FailuresPerUndefined;

    public IReadOnlyList<ConvergencePoint> History => Sums.Count < 2 || history[^1].Samples == Evaluations ? history : [.. history, Now()];

    /// <summary>Student's interval on the logarithm, since the mean of positive, skewed terms errs low more often than high.</summary>
    public Interval Ci95
    {
        get
        {
            var freedom = Math.Min(Sums.Count - 1, Math.Max(2, Sums.EffectiveCount));
            var factor = Math.Exp(StudentInterval.Quantile975(freedom) * Math.Min(Cov, LargestCovOfInterval));
            return Pf > 0 ? new Interval(Pf / factor, Math.Min(1, Pf * factor)) : new Interval(0, 1);
        }
    }

    private bool HasSpread => Cov <= LargestCov && Sums.EffectiveCount >= fewestEffective && !IsDominated;

    /// <summary>Whether sampling may stop: the c.o.v. is this small, and can be believed.</summary>
    public bool Reaches(double cov)
    {
        var isSteady = ofRepeats || Sums.LargestVarianceShare <= VarianceShareToStop || Cov < cov / AmpleMargin;
        return Cov <= cov && Sums.Count >= LeastCount && HasSpread && isSteady;
    }

    /// <summary>The work that reaching a c.o.v. would take in all, at the variance seen so far.</summary>
    public double WorkFor(double cov) =>
        Sums.Mean > 0 ? Work * Math.Max(Math.Pow(Cov / cov, 2), (double)LeastCount / Sums.Count) : double.PositiveInfinity;

    /// <summary>The standard errors between two independent estimates, on the logarithm; positive where this one is larger.</summary>
    public double ExcessOver(RunningEstimate other) => Math.Log(Pf / other.Pf) / double.Hypot(Cov, other.Cov);

    /// <summary>Adds a block's contributions and pays for them. Returns whether to go on.</summary>
    public bool Add(WeightSums block, long evaluations, double workEach, SamplingRun run, Budget budget, double targetCov)
    {
        Sums.Add(block);
        Evaluations += evaluations;
        Work += evaluations * workEach;
        budget.Spend(evaluations, workEach);
        var lastNoted = history.Count == 0 ? 0 : history[^1].Samples;
        if (Sums.Count > 1 && Evaluations >= HistoryGrowth * lastNoted)
        {
            history.Add(Now());
            run.Report(Sums.Mean > 0 ? Math.Min(1, Math.Pow(targetCov / Cov, 2)) : null, Pf);
        }

        return !Reaches(targetCov) && !(IsMostlyUndefined && Sums.Count >= LeastCount);
    }

    private ConvergencePoint Now() => new(Evaluations, Pf, double.IsFinite(Cov) ? Cov : null, Ci95);
}
