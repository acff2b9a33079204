using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>Plain Monte Carlo as <c>solve</c> uses it. It is one run, which each stage takes up where the last one stopped.</summary>
internal sealed class PlainSampling(Problem problem, SamplingRun run)
{
    /// <summary>The rule of three: n samples may well have missed a part of probability 3/n, which must be within the c.o.v.</summary>
    public const double UnseenSamples = 3;

    // Where pf is near 1, β depends on the safe samples. This many count them to 10%.
    private const int FewestSafe = 100;

    // With fewer failures than this, the length of a run to the c.o.v. cannot be foreseen.
    private const int FewestFailures = 10;

    // That length is taken this many standard errors on the long side.
    private const double MarginOfLength = 2;

    // Fitting a density takes samples in proportion to the variables, and each is several times the work of a plain one. So the
    // rare-event methods are seldom done sooner than this many plain samples for each variable.
    private const double SamplesPerVariable = 2_000;

    // A second look stops at this many failures, which foretell the length to 16%.
    private const int FailuresOfSecondLook = 40;

    private readonly double targetCov = run.Settings.TargetCov;
    private readonly int blockSize = MonteCarlo.MonteCarlo.BlockSize(problem);

    // The longest run so far that ended with a whole block.
    private Tally wholeBlocks = Tally.Empty;

    /// <summary>A moment's sampling, which shows whether failure is common.</summary>
    public McsResult FirstLook()
    {
        var plain = RunTo(targetCov, BudgetPlan.FirstLook, run.SampleCost, isLook: true);

        // Where nearly every sample fails, the c.o.v. is reached before the safe ones have been counted.
        if (plain.Converged && plain.Samples - plain.Failures < FewestSafe)
            plain = Run(BudgetPlan.CountingSafeSamples, stopsAtCov: false);
        return plain;
    }

    public bool ReachesCov(McsResult plain) => plain.Converged && plain.Cov <= targetCov && plain.Samples * targetCov >= UnseenSamples;

    /// <summary>Whether g is undefined so often that no other method would give an answer either.</summary>
    public static bool IsMostlyUndefined(McsResult plain) =>
        !plain.Converged
        && plain.Undefined >= RunningEstimate.ManyUndefined
        && plain.Undefined >= plain.Failures / RunningEstimate.FailuresPerUndefined;

    /// <summary>The work that is left of a run to the c.o.v., to judge by the failures so far; infinite if they are too few.</summary>
    public double WorkToCov(McsResult plain)
    {
        if (plain.Failures < FewestFailures)
            return double.PositiveInfinity;
        var needed = plain.Samples / (plain.Failures * Math.Pow(targetCov, 2));
        var ample = needed * (1 + (MarginOfLength / Math.Sqrt(plain.Failures)));
        return Math.Max(1, ample - wholeBlocks.Samples) * run.SampleCost;
    }

    /// <summary>A run to the c.o.v., if that is expected to end sooner than the rare-event methods would.</summary>
    public McsResult ExtendIfQuickest(McsResult plain)
    {
        var workOfRareMethods = Math.Min(SamplesPerVariable * run.Dimension * run.SampleCost, run.Budget.UsualWork);
        if (workOfRareMethods <= BudgetPlan.PlainToCov.MostWork)
            return Extend(plain, BudgetPlan.PlainToCov);
        var stage = BudgetPlan.PlainToCov with { MostWork = workOfRareMethods };
        return Extend(SecondLook(plain, stage), stage);
    }

    /// <summary>A run to the c.o.v., if the stage's budget is expected to be enough for one.</summary>
    public McsResult Extend(McsResult plain, BudgetStage stage) =>
        WorkToCov(plain) <= WorkIn(stage) && !ReachesCov(plain) ? RunAgain(plain, stage) : plain;

    /// <summary>The longer of an earlier run and a new one.</summary>
    public McsResult RunAgain(McsResult earlier, BudgetStage stage)
    {
        var again = Run(stage);
        return again.Samples > earlier.Samples ? again : earlier;
    }

    public McsResult Run(BudgetStage stage, bool stopsAtCov = true) => RunTo(stopsAtCov ? targetCov : null, stage, run.SampleCost);

    private double WorkIn(BudgetStage stage) => run.Budget.For(stage).Affordable(run.SampleCost) * run.SampleCost;

    // A run to the c.o.v. has 1/cov² failures. So if it fits in the stage, the part k·cov² of the stage is enough to see k of them.
    // It must take nothing from the rare-event methods, which may need all that there is. So its work is not charged, and it is not
    // made where the script has capped the samples.
    private McsResult SecondLook(McsResult first, BudgetStage toCov)
    {
        var look = BudgetPlan.SecondLook with { MostWork = FailuresOfSecondLook * targetCov * targetCov * WorkIn(toCov) };
        var isForetold = first.Failures >= FailuresOfSecondLook || WorkToCov(first) <= WorkIn(toCov) || ReachesCov(first);
        if (isForetold || run.Budget.IsSetBySamples || WorkIn(look) <= first.Samples * run.SampleCost)
            return first;
        var second = RunTo(Math.Max(targetCov, 1 / Math.Sqrt(FailuresOfSecondLook)), look, chargeEach: 0, isLook: true);
        return second.Samples > first.Samples ? second : first;
    }

    // A look ends with a whole block, so that none of its samples need be drawn again.
    private McsResult RunTo(double? cov, BudgetStage stage, double chargeEach, bool isLook = false)
    {
        var budget = run.Budget.For(stage);
        var samples = Math.Max(1, budget.Affordable(run.SampleCost));
        if (isLook && samples > blockSize)
            samples -= samples % blockSize;
        var settings = new McsSettings(wholeBlocks.Samples + samples, cov, run.Settings.Seed);
        var hasRoom = run.Budget.EvaluationsLeft > 0;
        var tally = hasRoom ? MonteCarlo.MonteCarlo.Resume(problem, settings, run.Context, wholeBlocks) : wholeBlocks;
        budget.Spend(tally.Samples - wholeBlocks.Samples, chargeEach);
        if (tally.Samples % blockSize == 0)
            wholeBlocks = tally;

        // As evidence it stands at whatever c.o.v. it reached.
        return MonteCarlo.MonteCarlo.Result(problem, new McsSettings(tally.Samples, null, settings.Seed), tally);
    }
}
