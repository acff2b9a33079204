using ReliabilityDsl.Execution;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>How the analyses at a point are solved.</summary>
/// <param name="IsThorough">Whether FORM has all its safeguards.</param>
/// <param name="UsesStandIns">Whether FORM takes the place of each method that samples.</param>
/// <param name="Replicate">0 for the script's own random numbers; each other number picks others.</param>
internal readonly record struct Manner(bool IsThorough = false, bool UsesStandIns = false, int Replicate = 0);

/// <summary>One kind of warning that analyses gave at points on the way.</summary>
internal sealed record TrialDoubt(ResultWarning First, double[] Values, bool LacksAnswer)
{
    public int Points { get; set; }
}

/// <summary>Reads the script at the points that a search tries, and keeps account of them.</summary>
internal sealed class Trials(Goal goal, RunContext context)
{
    // A point this near to meeting the requirements counts as meeting them, in keeping the best for an interruption.
    private const double NegligibleMiss = 1e-6;

    private readonly InnerSolver solver = new(context with { Progress = null, WarmStart = null });

    public Goal Goal => goal;

    public RunContext Context => context;

    /// <summary>The short cut to readings without safeguards, if the script allows one.</summary>
    public TracedGoal? Traced { get; set; }

    public int Count { get; private set; }

    /// <summary>At how many points the script was wrong, or had no number to give.</summary>
    public int Undefined { get; private set; }

    public GoalReading? FirstUndefined { get; private set; }

    /// <summary>The best point so far.</summary>
    public GoalReading? Best { get; private set; }

    public OrderedDictionary<string, TrialDoubt> Doubts { get; } = [];

    public long Evaluations => solver.Evaluations;

    /// <summary>Solves the analyses at a point. It is for one thread at a time.</summary>
    public GoalReading At(double[] values, Manner manner, GoalReading? near = null)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var reading = Traced?.Serves(manner) == true ? Traced.At(values, manner, near) : null;
        solver.Count(reading?.Analyses.Values.Sum(analysis => analysis.Result.Evaluations) ?? 0);
        reading ??= Read(values, manner, call => solver.Solve(call, near?.Analyses.GetValueOrDefault(call.Place), manner));
        Count++;
        if (manner.Replicate == 0)
            Record(reading);
        context.Progress?.Report(new RunProgress(goal.Method, null, Evaluations, null));
        return reading;
    }

    /// <summary>A small step in one constant, for a slope. Any thread may call it.</summary>
    /// <param name="known">The point to step from.</param>
    /// <param name="variable">The constant.</param>
    /// <param name="value">Its new value.</param>
    /// <param name="betaSlopes">dβ/d(value) of the analyses that are to follow that line and not be solved.</param>
    public GoalReading Beside(GoalReading known, int variable, double value, IReadOnlyDictionary<CallPlace, double>? betaSlopes = null)
    {
        double[] values = [.. known.Values];
        values[variable] = value;
        return known.Source is TracedGoal traced ? traced.Beside(known, variable, values) : Read(values, known.Manner, Answer, known);

        InnerAnalysis Answer(InnerCall call)
        {
            var analysis = known.Analyses.GetValueOrDefault(call.Place);
            if (analysis?.Result.Beta is not { } beta || betaSlopes is null || !betaSlopes.TryGetValue(call.Place, out var slope))
                return solver.Beside(call, analysis, known.Manner);
            return analysis with { Result = InnerSolver.WithBeta(analysis.Result, beta + (slope * (value - known.Values[variable]))) };
        }
    }

    /// <summary>The same point, as it would be if its analyses had given other results.</summary>
    public GoalReading Supposing(GoalReading known, Func<InnerAnalysis, AnalysisResult> other)
    {
        return known.Source is TracedGoal traced ? traced.Supposing(known, other) : Read(known.Values, known.Manner, Answer);

        InnerAnalysis Answer(InnerCall call) => known.Analyses.TryGetValue(call.Place, out var analysis)
            ? analysis with { Result = other(analysis) }
            : solver.Solve(call, null, known.Manner);
    }

    private GoalReading Read(double[] values, Manner manner, Func<InnerCall, InnerAnalysis> answer, GoalReading? beside = null)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        return goal.Read(new ReadingRequest(values, answer) { Beside = beside, Replicate = manner.Replicate }) with { Manner = manner };
    }

    private void Record(GoalReading reading)
    {
        var doubts = reading.Analyses.Values.Where(analysis => analysis is { IsStandIn: false, IsBeyondReach: false })
            .SelectMany(analysis => analysis.Result.Warnings, (analysis, warning) => (Warning: warning, analysis.Result.Converged));
        foreach (var (warning, converged) in doubts.DistinctBy(doubt => doubt.Warning.Code))
        {
            Doubts.TryAdd(warning.Code, new TrialDoubt(warning, reading.Values, !converged));
            Doubts[warning.Code].Points++;
        }

        if (!reading.IsValid)
        {
            Undefined++;
            FirstUndefined ??= reading;
        }
        else if (Best is null || (Best.HasStandIns && !reading.HasStandIns) || Rank(reading).CompareTo(Rank(Best)) < 0)
        {
            Best = reading;
        }
    }

    private (double Miss, double Objective) Rank(GoalReading reading) =>
        (Math.Max(reading.Miss, NegligibleMiss), goal.Sense * reading.Objective);
}
