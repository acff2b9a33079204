using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>Finds the values of some constants that make an objective least or greatest, while requirements hold.</summary>
/// <remarks>
/// It searches with FORM stripped of its safeguards, and restores them where the search ends. If they change an answer there, the
/// bare FORM was following the wrong design point, and the search is made again with the safeguards at every point.
/// </remarks>
internal static class Optimiser
{
    public const int MostConstants = 50;
    public const int MostStarts = 1_000;
    public const int MostChoices = 10_000;

    // The safeguards are run at the best end and at so many others, any of which they might show to be better.
    private const int OthersSafeguarded = 2;

    public static OptimumResult Run(Goal goal, RunContext context)
    {
        var trials = new Trials(goal, context);
        try
        {
            var first = trials.At([.. goal.Variables.Select(variable => variable.Start)], new Manner(IsThorough: true, UsesStandIns: true));
            trials.Traced = TracedGoal.Of(goal, first);
            var found = Search(trials, first, isThorough: false);
            if (found is not null && IsBare(found.Best.Reading))
                found = Safeguarded(trials, found) ?? Search(trials, first, isThorough: true);
            if (found is null)
                return OptimumReport.Undefined(trials);
            var end = found.Best;
            var noise = end.IsAnswer && Precision.Of(end.Reading).IsSampled ? SamplingNoise.At(trials, end) : null;
            var mayCheck = end.IsAnswer && (goal.Verifies ?? !end.Reading.RunsPrograms);
            var checks = mayCheck && end.Reading.Analyses.Values.Any(SolveCheck.IsApproximation);
            return new OptimumReport(trials, first, found, noise, checks ? SolveCheck.At(trials, end.Reading) : null).Result();
        }
        catch (OperationCanceledException) when (context.Cancellation.IsCancellationRequested && trials.Best is not null)
        {
            return OptimumReport.Interrupted(trials);
        }
    }

    private static SearchSummary? Search(Trials trials, GoalReading first, bool isThorough)
    {
        var variables = trials.Goal.Variables;
        return variables.Any(variable => variable.Choices is not null)
            ? CatalogueSearch.Run(trials, first, isThorough)
            : new MultiStart(trials, [.. Enumerable.Range(0, variables.Count)], isThorough).Run(first, trials.Goal.Starts, mayWiden: true);
    }

    private static bool IsBare(GoalReading reading) =>
        reading.Analyses.Values.Any(analysis => analysis.Call.Kind == MethodKind.DesignPoint);

    // The summary with the full results at its best end; null if they are not those that the search went by.
    private static SearchSummary? Safeguarded(Trials trials, SearchSummary found)
    {
        var full = InFull(trials, found.Best.Reading);
        var stands = full is not null && found.Others.Take(OthersSafeguarded).All(other => InFull(trials, other.Reading) is not null);
        return stands ? found with { Best = found.Best with { Reading = full! } } : null;
    }

    private static GoalReading? InFull(Trials trials, GoalReading bare)
    {
        var full = trials.At(bare.Values, bare.Manner with { IsThorough = true });
        var tolerance = bare.RunsPrograms ? Precision.Printed.CentralStep : Precision.Iterated.Noise;
        var agrees = full.IsValid && full.Requirements.Count == bare.Requirements.Count && bare.Analyses.Values.All(Stands)
            && (bare.Source as TracedGoal)?.Reproduces(full) != false;
        return agrees ? full : null;

        bool Stands(InnerAnalysis analysis) => analysis.Result.Beta is not { } beta
            || (full.Analyses.GetValueOrDefault(analysis.Call.Place)?.Result.Beta is { } sure && Math.Abs(beta - sure) <= tolerance);
    }
}
