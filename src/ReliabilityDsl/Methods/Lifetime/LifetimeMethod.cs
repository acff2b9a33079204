using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.Lifetime;

/// <summary>
/// <c>lifetime</c>: pf = E[1 − S(T | history)], where a history is the fixed variables and the loads that are drawn, and S is the
/// probability that the leading load causes no failure. The mean is taken by importance sampling.
/// </summary>
internal sealed class LifetimeMethod
{
    // The threshold's tolerance as a part of the c.o.v. asked for, and its most. At β = 4 it moves pf by a seventh of that c.o.v.
    private const double ToleranceOfCov = 0.2;
    private const double WidestTolerance = 4e-3;

    // Its effect is measured on so many histories, with a tolerance so many times tighter.
    private const int AuditedHistories = 32;
    private const double Tighter = 16;

    // Fitting and the second run need pf only to a few per cent, so their tolerance is this.
    private const double RoughTolerance = 0.03;

    // Rounds of fitting, and the histories of each, where all loads are integrated and where some are drawn.
    private const int RoundsIfSmooth = 2;
    private const int RoundsIfDrawn = 4;
    private const int PilotIfSmooth = 640;
    private const int PilotIfDrawn = 2_048;

    // At first, this share goes to the densities that are fitted to the stand-in's samples.
    private const double ShareOfRegions = 0.25;

    // So many of those samples are tried under the final density. It has a gap if the second number of them would each, alone, move
    // the estimate by over the third number of standard errors.
    private const int AuditedPoints = 100;
    private const int PointsOfGap = 3;
    private const double ErrorsOfGap = 2;

    // The share of the model's own density, which bounds every weight; and of a wide one, which reaches what nobody found.
    private const double DefensiveShare = 0.04;

    // Sampling goes on until each window's c.o.v. is within this factor of the one asked for, but for at most so many times as long again.
    private const double CovOfWindows = 2;
    private const int LongerForWindows = 1;

    // The second run aims at this c.o.v., or at so many times the one asked for if that is less.
    private const double SecondCov = 0.07;
    private const double SecondCovRatio = 4;

    private readonly LifePlan plan;
    private readonly SamplingRun run;
    private readonly double tolerance;
    private double roughPf;
    private double workEach = 1;

    private LifetimeMethod(LifePlan plan, SamplingRun run)
    {
        this.plan = plan;
        this.run = run;
        tolerance = Math.Min(WidestTolerance, ToleranceOfCov * run.Settings.TargetCov);
    }

    private LifeModel Model => plan.Model;

    public static SolveResult Run(Problem problem, RareSettings settings, RunContext context)
    {
        if (problem.LimitState.Nodes.FirstOrDefault(node => node.Op == Graph.Op.Call && node.Function.IsExpensive) is { } call)
        {
            throw ProcessErrors.Misread(
                call.Span,
                "`lifetime` takes millions of values of g, which is too many for an external model.",
                "Run the model at some values, and use `interpolate` between them; or `sweep` over the age with `solve`.");
        }

        if (problem.Given is null)
            return Run(problem, null, settings, context);
        var evidence = new LifeEvidence(problem, settings, context);
        var blank = LifeAnswer.Blank(problem.Subject.Time!.Life!) with { Seed = settings.Seed };
        return evidence.Weighed.AddTo(evidence.Weighed.Probability is null
            ? blank with { Summary = "There is no posterior to find pf under." }
            : Run(problem, evidence, settings, context));
    }

    private static SolveResult Run(Problem problem, LifeEvidence? evidence, RareSettings settings, RunContext context)
    {
        // 1. One load is chosen to be integrated in closed form, and `solve` finds the failure regions of a stand-in.
        var model = new LifeModel(problem, LifeModel.LoadsOf(problem), evidence);
        var plan = model.Loads.Count > 0 ? LifePlan.Of(model) : null;
        var seeds = new Seeds(model, context);
        var run = new SamplingRun(problem.LimitState, settings, context, "lifetime");
        if (seeds.IsProvedSafe())
            return LifeAnswer.NeverFails(model, run);
        seeds.Search(plan, settings.Seed);
        plan ??= LifePlan.WithoutLoads(model, seeds.Survey.Importance);
        return new LifetimeMethod(plan, run).Solve(seeds);
    }

    private SolveResult Solve(Seeds seeds)
    {
        // 2. A density is started at the stand-ins' design points, and fitted to the histories that fail.
        List<Tilt> first =
            [.. Shared(seeds.Tilts(plan), 1 - ShareOfRegions), .. Shared(seeds.Found.Tilts(plan, run.Budget), ShareOfRegions)];
        var fitted = Fit(first.Count > 0 ? first : [Tilt.Plain(Model, 1)]);
        var tilts = Defended(fitted, DefensiveShare);

        // 3. It is sampled to the c.o.v., and a little longer if some part of the life needs that.
        var cov = run.Settings.TargetCov;
        var gridError = GridError(tilts);
        var main = NewEstimator("importance sampling of histories", tilts, new Marks(Model.Life, withPoints: true), tolerance);
        var answer = new LifeAnswer(plan, run, seeds, main, gridError);
        main.Run(cov, run.Budget.For(roughPf > 0 ? BudgetPlan.LifeMainRun : BudgetPlan.LifeBlindRun), () => answer.Reaches(main, cov));
        main.Run(cov, run.Budget.For(BudgetPlan.LifeWindows), AreWindowsKnown, LongerForWindows * main.Ladder.Count);

        // 4. It is checked by a density that keeps every first tilt, however little the fit made of it, and is far more defensive.
        var wider = Defended([.. Shared(first, 1), .. Shared(fitted, 1)], 4 * DefensiveShare);
        var second = NewEstimator("a run from a wider density", wider, new Marks(Model.Life, withPoints: false), RoughTolerance);
        var secondCov = Math.Min(SecondCov, SecondCovRatio * cov);
        if (main.Estimate.IsSound)
            second.Run(secondCov, run.Budget.For(BudgetPlan.LifeSecondRun), () => second.Estimate.Reaches(secondCov));
        return answer.Judged(second, DefensiveShare, RoughTolerance, HasGap(tilts, seeds, main.Estimate));

        bool AreWindowsKnown() => !main.Estimate.IsSound || (answer.Reaches(main, cov) && Enumerable.Range(1, Marks.WindowCount)
            .All(window => !(main.Ladder.Within(window).Cov > CovOfWindows * cov)));
    }

    private static IEnumerable<Tilt> Shared(List<Tilt> tilts, double share)
    {
        var total = tilts.Sum(tilt => tilt.Share);
        return tilts.Select(tilt => tilt with { Share = share * tilt.Share / total });
    }

    // The wide density has E|u|² = d + β², which is about that of failure.
    private List<Tilt> Defended(List<Tilt> tilts, double share)
    {
        var plain = Tilt.Plain(Model, share);
        var dimension = Model.Fixed.Dimension;
        var beta = roughPf is > 0 and < 0.1 ? -StandardNormal.Quantile(roughPf) : 2;
        var wide = Gaussian.Isotropic(new double[dimension], Math.Sqrt(1 + (beta * beta / Math.Max(1, dimension))));
        return [.. Shared(tilts, 1 - (2 * share)), plain, plain with { Fixed = wide }];
    }

    private List<Tilt> Fit(List<Tilt> tilts)
    {
        var isSmooth = plan.Leading >= 0 && plan.Drawn.Length == 0;
        var marks = new Marks(Model.Life, withPoints: false);
        var budget = run.Budget.For(BudgetPlan.LifeFit);
        var rounds = isSmooth ? RoundsIfSmooth : RoundsIfDrawn;
        for (var round = 0; round < rounds && !run.IsCancelled; round++)
        {
            var ofRound = budget.For(new BudgetStage(1.0 / (rounds - round)));
            var drawing = Defended(tilts, DefensiveShare);
            var sums = new WeightSums(1);
            var pilots = new List<PilotHistory>();
            var work = 0.0;
            var count = Math.Clamp(ofRound.EvaluationsLeft, 1, isSmooth ? PilotIfSmooth : PilotIfDrawn);
            new HistorySampler(plan, drawing, marks, RoughTolerance).Run(run, count, sums, isPilot: true, batch =>
            {
                sums.Add(batch.Failing);
                pilots.AddRange(batch.Pilots);
                work += batch.Work;
                ofRound.Spend(batch.Failing.Count, batch.Work / batch.Failing.Count);
                return ofRound.WorkLeft > 0;
            });
            roughPf = sums.Mean;
            workEach = Math.Max(1, work / Math.Max(1, sums.Count));
            tilts = TiltFit.Of(drawing, tilts.Count, pilots, budget);
        }

        return tilts;
    }

    // The same histories are followed twice. The pieces' error falls with the tolerance, so the difference is nearly all of it.
    private double GridError(List<Tilt> tilts)
    {
        if (plan.Leading < 0 || (!Model.HasTime && plan.Drawn.All(i => Model.Loads[i].Process is not RandomField)) || run.IsCancelled)
            return 0;
        var marks = new Marks(Model.Life, withPoints: false);
        var stream = run.NextStream();
        var usual = Audited(tolerance);
        var tight = Audited(tolerance / Tighter);
        workEach = Math.Max(workEach, usual.Select(batch => batch.Work).Order().ElementAt(AuditedHistories / 2));
        var differences = default(Moments);
        foreach (var (first, second) in usual.Zip(tight))
            differences.Add(first.Failing.Mean - second.Failing.Mean);
        var difference = differences.Over(AuditedHistories);

        // Where renewals are drawn, the two differ by chance too.
        var chance = plan.Leader!.Process is PoissonRenewal ? 3 * difference.Error : 0;
        var pf = tight.Average(batch => batch.Failing.Mean);
        return pf > 0 ? Math.Max(0, Math.Abs(difference.Value) - chance) / Math.Max(pf, roughPf) : 0;

        HistoryBatch[] Audited(double within)
        {
            var sampler = new HistorySampler(plan, tilts, marks, within);
            var history = sampler.NewHistory();
            return [.. Enumerable.Range(0, AuditedHistories).Select(i => sampler.Batch(
                history, new RandomStream(run.Settings.Seed, stream, i), run.IsCancelled ? 0 : 1, new WeightSums(1), isPilot: false))];
        }
    }

    // A run cannot see where it hardly ever samples, but the stand-in's samples can.
    private bool HasGap(List<Tilt> tilts, Seeds seeds, RunningEstimate estimate)
    {
        var sampler = new HistorySampler(plan, tilts, new Marks(Model.Life, withPoints: false), RoughTolerance);
        var history = sampler.NewHistory();
        var random = run.NextRandom();
        var heavy = ErrorsOfGap * Math.Max(estimate.Cov, run.Settings.TargetCov) * estimate.Pf * estimate.Sums.Count;
        var points = estimate.IsSound ? seeds.Found.Samples(plan, AuditedPoints) : [];
        return points.Count(u => !run.IsCancelled && sampler.ContributionAt(u, history, random) > heavy) >= PointsOfGap;
    }

    private LifeEstimator NewEstimator(string title, List<Tilt> tilts, Marks marks, double within) =>
        new(title, run, new HistorySampler(plan, tilts, marks, within), marks, roughPf, workEach);
}
