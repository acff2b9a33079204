using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.RareEvents.Chains;
using ReliabilityDsl.Methods.RareEvents.Lines;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.RareEvents;

/// <summary>
/// The rare-event methods as analyses of their own. None can tell from its own samples that it has missed a region, so each spends a
/// small part of its budget on exploring, and gives no answer where that contradicts it.
/// </summary>
internal static class RareMethods
{
    // The c.o.v. of the check by importance sampling: half of that asked for, within these.
    private const double LoosestCheckCov = 0.02;
    private const double TightestCheckCov = 0.005;

    // The standard errors by which the check must be higher. It withdraws the answer, so chance alone must hardly ever do it.
    private const double Contradiction = 4;

    // Fewer evaluations than these would find nothing, or would be better left for adapting the density.
    private const long LeastForExploring = 2_000;
    private const long LeastForOptionalPilot = 10_000;

    // A search that ends sooner has not looked far, and says nothing of whether failure is possible.
    private const long LeastToDoubtFailure = 10_000;

    // Subset simulation is first compared with the check at this c.o.v., which shows up a missed region at little cost.
    private const double FirstSubsetCov = 0.1;

    // Lines with a larger c.o.v. after a tenth of the usual work would not reach a useful one with all of it.
    private const double HopelessLineCov = 0.3;

    // While the check contradicts them the lines grow by this factor, up to this many.
    private const int LineGrowth = 4;
    private const int MostLines = 1 << 22;

    public static SamplingResult Importance(Problem problem, RareSettings settings, RunContext context) =>
        Run(problem, settings, context, new ImportanceResult(), run =>
            Sample(run) is { } sampling ? RareResults.Of(sampling, run, problem) : null);

    public static SamplingResult Subset(Problem problem, RareSettings settings, RunContext context) =>
        Run(problem, settings, context, new SubsetResult(), run => CheckedSubset(run, problem));

    public static SamplingResult Line(Problem problem, RareSettings settings, RunContext context) =>
        Run(problem, settings, context, new LineResult("line"), run =>
            CheckedLines(run, problem, proposal => new LineSampling(run, proposal)));

    public static SamplingResult Directional(Problem problem, RareSettings settings, RunContext context) =>
        Run(problem, settings, context, LineResult.OfRays(), run =>
            CheckedLines(run, problem, proposal => new DirectionalSampling(run, proposal.Probability)));

    /// <summary>Importance sampling on a bare limit state; null if no failure was found.</summary>
    public static ImportanceSampling? Sample(SamplingRun run)
    {
        var cov = run.Settings.TargetCov;
        var subset = new SubsetSimulation(run);
        if (Explore(run, subset, run.Budget.For(BudgetPlan.ImportanceExploration), cov) is not { } exploration)
            return null;
        var sampling = ImportanceSampling.RunRoughly(run, exploration, subset, run.Budget.For(BudgetPlan.RoughImportance));
        sampling.Run(cov, run.Budget.For(BudgetPlan.FinalRun));
        return sampling;
    }

    // The method gives null where it finds no failure.
    private static SamplingResult Run(
        Problem problem, RareSettings settings, RunContext context, SamplingResult blank, Func<SamplingRun, SamplingResult?> method)
    {
        var run = new SamplingRun(problem.LimitState, settings, context, blank.Method);
        var result = RareResults.KnownProbability(run) is { } pf ? RareResults.Exact(blank, problem, pf) : method(run);
        return RareResults.Completed(result ?? blank with { Warnings = [NothingFound(run)] }, run);
    }

    private static SamplingResult? CheckedSubset(SamplingRun run, Problem problem)
    {
        var cov = run.Settings.TargetCov;
        var subset = new SubsetSimulation(run);
        subset.RunPilot(run.Budget.For(BudgetPlan.SubsetPilot), run.Budget);

        var room = run.Budget.For(BudgetPlan.SubsetExploration);
        var exploration = room.EvaluationsLeft >= LeastForExploring ? Explore(run, subset, room, LoosestCheckCov) : null;
        var check = exploration is null ? null : Check(run, exploration);

        subset.Run(Math.Max(cov, FirstSubsetCov), run.Budget.For(check is null ? BudgetPlan.Rest : BudgetPlan.SubsetFirstRepeats));
        if (!IsContradicted(subset, check))
            subset.Run(cov, run.Budget.For(check is null ? BudgetPlan.Rest : BudgetPlan.SubsetLaterRepeats));
        if (IsContradicted(subset, check))
        {
            // It starts again, with its chains led to the regions found.
            subset = new SubsetSimulation(run, check!.Mixture);
            subset.RunPilot(run.Budget.For(BudgetPlan.SubsetPilot));
        }

        subset.Run(cov, run.Budget);
        subset.RunFewRepeats(cov, run.Budget);
        return subset.Arrived || check is not null ? Checked(subset, check, run, problem) : null;
    }

    private static SamplingResult? CheckedLines(SamplingRun run, Problem problem, Func<AdaptiveProposal, IEstimator> create)
    {
        var cov = run.Settings.TargetCov;
        if (Explore(run, new SubsetSimulation(run), run.Budget.For(BudgetPlan.LineExploration), LoosestCheckCov) is not { } exploration)
            return null;
        var check = Check(run, exploration);
        var lines = create(exploration.Proposal);
        lines.Run(cov, run.Budget.For(BudgetPlan.FirstLines));
        if (lines.Estimate.Cov < HopelessLineCov || run.Settings.Samples is not null)
            lines.Run(cov, run.Budget);

        // The lines that carry the rest may just not have come yet.
        while (IsContradicted(lines, check) && lines.Estimate.Reaches(cov) && lines.Estimate.Sums.Count < MostLines)
        {
            lines.Estimate.LeastCount = LineGrowth * lines.Estimate.Sums.Count;
            lines.Run(cov, run.Budget);
        }

        return Checked(lines, check, run, problem);
    }

    public static ResultWarning NothingFound(SamplingRun run)
    {
        if (run.Budget.Evaluations == 0 && !run.IsCancelled)
            return RareWarnings.NoFailureFound("The budget is too small to start with, so g was not evaluated. Raise `samples`.");
        var hasEvaluationCap = (run.Settings.Samples ?? run.Profile.DefaultEvaluations) is not null;
        var cause = (hasEvaluationCap, run.Budget.Evaluations) switch
        {
            (true, < LeastToDoubtFailure) => "That is too few to tell how rare failure is. Raise `samples`, or use `solve`.",
            (false, < LeastToDoubtFailure) => "That is too few to tell how rare failure is. `solve` gives a bound on pf.",
            (true, _) => "Failure may be impossible, or `samples` too small to reach it.",
            (false, _) => "Failure may be impossible; `solve` gives a bound on pf.",
        };
        return RareWarnings.NoFailureFound(
            $"No failure was found in {Words.Count(run.Budget.Evaluations, "evaluation")}. " +
            (run.IsCancelled ? "The search was interrupted." : cause));
    }

    // The searches, and a density that covers what they find; null if that is nothing.
    private static Exploration? Explore(SamplingRun run, SubsetSimulation subset, Budget budget, double cov)
    {
        var exploration = new Exploration(run);
        exploration.Search(budget.For(BudgetPlan.Searches), BudgetPlan.SignSearchInOneMethod);
        if (!subset.HasRunPilot)
        {
            if (exploration.DesignPoints.Count == 0)
                subset.RunPilot(budget.For(BudgetPlan.PilotWithoutDesignPoints));
            else if (budget.EvaluationsLeft > LeastForOptionalPilot)
                subset.RunPilot(budget.For(BudgetPlan.PilotAfterDesignPoints));
        }

        exploration.Include(subset.PilotPoints, subset.PilotProbability);
        if (UndecidedFailures.Find(run, budget) is [_, ..] failures)
            exploration.Include(failures);
        exploration.Adapt(cov, budget);
        return exploration.Proposal.Regions.Count > 0 ? exploration : null;
    }

    private static ImportanceSampling Check(SamplingRun run, Exploration exploration)
    {
        var check = new ImportanceSampling(run, exploration);
        var cov = Math.Clamp(run.Settings.TargetCov / 2, TightestCheckCov, LoosestCheckCov);
        check.Run(cov, run.Budget.For(BudgetPlan.ImportanceCheck));
        return check;
    }

    private static bool IsContradicted(IEstimator estimator, ImportanceSampling? check) =>
        check is { Estimate.IsSound: true }
        && (estimator.Estimate.Pf == 0 || check.Estimate.ExcessOver(estimator.Estimate) > Contradiction);

    private static SamplingResult Checked(IEstimator estimator, ImportanceSampling? check, SamplingRun run, Problem problem)
    {
        var objection = estimator.Estimate.Pf > 0 && IsContradicted(estimator, check)
            ? RareWarnings.Contradicted(estimator.Title, estimator.Estimate, check!.Estimate)
            : null;
        var result = RareResults.Of(estimator, run, problem, objection);

        // A check that one sample dominates can contradict nothing, and that sample lies where the searches did not expect failure.
        return result.Converged && check is { Estimate.IsDominated: true }
            ? result with { Warnings = [.. result.Warnings, RareWarnings.Unchecked(estimator.Title)] }
            : result;
    }
}
