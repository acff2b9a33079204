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
    private const long ScoutEvaluations = 100_000;
    private const double CheckCov = 0.02;
    private const double CheckWork = 1.5e9;
    private const double Contradiction = 4;

    public static SamplingResult Importance(Problem problem, RareSettings settings, RunContext context) =>
        Run(problem, new SamplingRun(problem.LimitState, settings, context, "importance"), new ImportanceResult(), study =>
            Sample(study) is { } sampling ? RareResults.Of(sampling, study, problem) : null);

    /// <summary>Importance sampling on a bare limit state; null if no failure was found.</summary>
    public static ImportanceSampling? Sample(SamplingRun study)
    {
        var (cov, pilot) = (study.Settings.TargetCov, new SubsetSimulation(study));
        if (Explore(study, pilot, study.Budget.Share(0.5, study.Settings.UsualWork / 2), cov) is not { } exploration)
            return null;
        var sampling = ImportanceSampling.Settled(study, exploration, pilot, study.Budget.Share(0.5, study.Settings.UsualWork / 4));
        sampling.Run(cov, study.Budget.Share(0.99));
        return sampling;
    }

    public static SamplingResult Subset(Problem problem, RareSettings settings, RunContext context) =>
        Run(problem, new SamplingRun(problem.LimitState, settings, context, "subset"), new SubsetResult(), study =>
        {
            var subset = new SubsetSimulation(study);
            subset.RunPilot(study.Budget.Share(0.25));
            var room = study.Budget.Share(0.15, 2 * CheckWork);
            var check = room.EvaluationsLeft >= 2_000 && Explore(study, subset, room, CheckCov) is { } found ? Check(study, found) : null;
            subset.Run(Math.Max(settings.TargetCov, 0.1), study.Budget.Share(check is null ? 1 : 0.3));
            if (!IsContradicted(subset, check))
                subset.Run(settings.TargetCov, study.Budget.Share(check is null ? 1 : 0.7));
            if (IsContradicted(subset, check))
            {
                subset = new SubsetSimulation(study, check!.Mixture);
                subset.RunPilot(study.Budget.Share(0.25));
            }

            subset.Run(settings.TargetCov, study.Budget);
            return subset.Arrived || check is not null ? Checked(subset, check, study, problem) : null;
        });

    public static SamplingResult Line(Problem problem, RareSettings settings, RunContext context) =>
        AlongLines(
            problem, new SamplingRun(problem.LimitState, settings, context, "line"), (study, proposal) => new LineSampling(study, proposal));

    public static SamplingResult Directional(Problem problem, RareSettings settings, RunContext context) => AlongLines(
        problem, new SamplingRun(problem.LimitState, settings, context, "directional"), (study, proposal) =>
            new DirectionalSampling(study, proposal.Probability));

    private static SamplingResult AlongLines(Problem problem, SamplingRun whole, Func<SamplingRun, AdaptiveProposal, IEstimator> create) =>
        Run(problem, whole, new LineResult(whole.Method), study =>
        {
            if (Explore(study, new SubsetSimulation(study), study.Budget.Share(0.3, 4 * CheckWork), CheckCov) is not { } exploration)
                return null;
            var (check, lines) = (Check(study, exploration), create(study, exploration.Proposal));
            lines.Run(study.Settings.TargetCov, study.Budget.Share(1, study.Settings.UsualWork / 10));
            if (lines.Estimate.Cov < 0.3 || study.Settings.Samples is not null)
                lines.Run(study.Settings.TargetCov, study.Budget);

            // The lines that carry the rest may just not have come yet.
            while (IsContradicted(lines, check) && lines.Estimate.Reaches(study.Settings.TargetCov) && lines.Estimate.Sums.Count < 1 << 22)
            {
                lines.Estimate.LeastCount = 4 * lines.Estimate.Sums.Count;
                lines.Run(study.Settings.TargetCov, study.Budget);
            }

            return Checked(lines, check, study, problem);
        });

    private static SamplingResult Run(Problem problem, SamplingRun study, SamplingResult blank, Func<SamplingRun, SamplingResult?> method)
    {
        var result = RareResults.KnownProbability(study) is { } pf ? RareResults.Exact(blank, problem, pf) : method(study);
        return RareResults.Completed(result ?? blank with { Warnings = [NothingFound(study)] }, study);
    }

    private static ResultWarning NothingFound(SamplingRun study) => RareWarnings.NoFailureFound(
        $"No failure was found in {Words.Count(study.Budget.Evaluations, "evaluation")}. " +
        (study.IsCancelled ? "The search was interrupted."
            : study.Settings.Samples is null && !study.IsExpensive ? "Failure may be impossible; `solve` gives a bound on pf."
            : "Failure may be impossible, or `samples` too small to reach it."));

    private static Exploration? Explore(SamplingRun study, SubsetSimulation pilot, Budget budget, double cov)
    {
        var exploration = new Exploration(study);
        exploration.Search(budget.Share(0.45), ScoutEvaluations);
        if (study.Method != "subset" && (exploration.DesignPoints.Count == 0 || budget.EvaluationsLeft > 10_000))
            pilot.RunPilot(budget.Share(exploration.DesignPoints.Count == 0 ? 0.7 : 0.4));
        exploration.Include(pilot.PilotPoints, pilot.PilotProbability);
        exploration.Adapt(cov, budget);
        return exploration.Proposal.Regions.Count > 0 ? exploration : null;
    }

    private static ImportanceSampling Check(SamplingRun study, Exploration exploration)
    {
        var check = new ImportanceSampling(study, exploration);
        check.Run(Math.Clamp(study.Settings.TargetCov / 2, 0.005, CheckCov), study.Budget.Share(0.1, CheckWork));
        return check;
    }

    private static bool IsContradicted(IEstimator estimator, ImportanceSampling? check) =>
        check is { Estimate.IsSound: true }
            && (estimator.Estimate.Pf == 0 || check.Estimate.ExcessOver(estimator.Estimate) > Contradiction);

    private static SamplingResult Checked(IEstimator estimator, ImportanceSampling? check, SamplingRun study, Problem problem) => RareResults.Of(
        estimator, study, problem,
        estimator.Estimate.Pf > 0 && IsContradicted(estimator, check)
            ? RareWarnings.Contradicted(estimator.Title, estimator.Estimate, check!.Estimate)
            : null);
}
