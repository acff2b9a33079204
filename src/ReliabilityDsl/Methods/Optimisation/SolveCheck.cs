using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Conditioning;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>An optimum as it stands with <c>solve</c> in place of each approximation. A search is drawn to where FORM flatters.</summary>
/// <param name="Solved">What <c>solve</c> gave for each analysis that was checked.</param>
/// <param name="Reading">The objective and the requirements with those answers.</param>
/// <param name="Short">The requirements that then fail by more than the noise of sampling.</param>
/// <param name="Unchecked">How many analyses that may matter were left out, or had no confirmed answer.</param>
internal sealed record SolveCheck(
    IReadOnlyDictionary<CallPlace, SolveResult> Solved, GoalReading Reading, IReadOnlyList<int> Short, int Unchecked)
{
    // Up to so many analyses are checked to the first c.o.v., and up to so many in all, to the second.
    private const int Few = 12;
    private const int MostChecked = 100;
    private const double FineCov = 0.02;
    private const double RoughCov = 0.05;

    // All together may take this share of the work of one `solve`, but each at least the second.
    private const double ShareOfAll = 0.5;
    private const double ShareOfEach = 0.05;

    // A shortfall is real if it remains with every β moved by so many standard errors, either way.
    private const double ClearErrors = 3;

    // An analysis whose requirement is met with this share to spare need not be checked, unless there are few.
    private const double AmpleSlack = 0.05;

    public static bool IsApproximation(InnerAnalysis analysis) => analysis.Call.Kind is MethodKind.DesignPoint or MethodKind.Moments;

    public static SolveCheck At(Trials trials, GoalReading optimum)
    {
        var tightestFirst = optimum.Analyses.Values.Where(IsApproximation).OrderBy(analysis => SlackOf(analysis, optimum)).ToList();
        var tight = tightestFirst.Count(analysis => SlackOf(analysis, optimum) < AmpleSlack);
        var solved = SolveAll(trials, [.. tightestFirst.Take(Math.Clamp(tight, Few, MostChecked))]);
        var lacking = solved.Values.Count(result => !result.IsTrustworthy) + Math.Max(0, tight - MostChecked);
        GoalReading[] readings = [Shifted(0), Shifted(ClearErrors), Shifted(-ClearErrors)];
        if (readings.Any(reading => reading.Requirements.Count != optimum.Requirements.Count))
            return new(solved, optimum, [], tightestFirst.Count);
        return new(solved, readings[0], [.. Enumerable.Range(0, optimum.Requirements.Count).Where(FallsShort)], lacking);

        bool FallsShort(int j) => readings[0].Requirements[j].Slack is var slack && slack != optimum.Requirements[j].Slack
            && readings.All(reading => reading.Requirements[j] is { Holds: false } other && other.Slack * slack > 0)
            && Math.Abs(readings[0].Requirements[j].RelativeSlack) > Precision.Iterated.Resolution;

        GoalReading Shifted(double errors) => trials.Supposing(optimum, analysis =>
            solved.GetValueOrDefault(analysis.Call.Place) is { Beta: { } beta } result && double.IsFinite(beta)
                ? InnerSolver.WithBeta(analysis.Result, beta + (errors * (result.Cov ?? 0) / StandardNormal.Hazard(beta)))
                : analysis.Result);
    }

    private static Dictionary<CallPlace, SolveResult> SolveAll(Trials trials, List<InnerAnalysis> analyses)
    {
        var context = trials.Context;
        var inner = context with { Threads = Math.Max(1, context.Threads / analyses.Count), Progress = null };
        var settings = new RareSettings(Cov: analyses.Count <= Few ? FineCov : RoughCov, Seed: trials.Goal.Seed)
        {
            Work = BudgetPlan.DefaultWork * Math.Max(ShareOfEach, ShareOfAll / analyses.Count),
        };
        var results = new SolveResult[analyses.Count];
        BlockRunner.ForEach(context, results.Length, () => inner, (_, i) =>
            results[i] = Solve(analyses[(int)i].Call.Problem).WithoutSearch());
        context.Cancellation.ThrowIfCancellationRequested();
        return analyses.Zip(results).ToDictionary(pair => pair.First.Call.Place, pair => pair.Second);

        SolveResult Solve(Problem problem) =>
            problem.Given is null ? AutoSolver.Run(problem, settings, inner) : GivenSampling.Solve(problem, settings, inner);
    }

    // That of the requirement on its β or pf. One that has a warning, or enters in some other way, counts as having none.
    private static double SlackOf(InnerAnalysis analysis, GoalReading optimum) => optimum.Requirements
        .Where(_ => analysis.Result.Warnings.Count == 0)
        .Where(requirement => requirement.Value == analysis.Result.Beta || requirement.Value == analysis.Result.Pf)
        .Select(requirement => requirement.RelativeSlack)
        .DefaultIfEmpty()
        .Min();
}
