using ReliabilityDsl.Results;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>Gathers what a search found into its result, in the script's units.</summary>
/// <param name="Trials">The points that were tried.</param>
/// <param name="First">The reading at the script's values.</param>
/// <param name="Found">Where the searches ended.</param>
/// <param name="Noise">The standard errors, if it rests on samples.</param>
/// <param name="Check">What <c>solve</c> made of it, if it rests on approximations.</param>
internal sealed record OptimumReport(Trials Trials, GoalReading First, SearchSummary Found, SamplingNoise? Noise, SolveCheck? Check)
{
    // A requirement binds if its multiplier is above this, where the norms make a usual one 1.
    private const double LeastMultiplier = 1e-6;

    // Without multipliers, it binds if it is met with no more than this share to spare.
    private const double NoSlack = 1e-6;

    // So many of the other ends are listed.
    private const int MostOthers = 10;

    public Goal Goal => Trials.Goal;

    public SearchEnd End => Found.Best;

    public GoalReading Reading => End.Reading;

    /// <summary>The result where no point had numbers.</summary>
    public static OptimumResult Undefined(Trials trials) => Blank(trials) with { Warnings = [OptimumWarnings.Undefined(trials)] };

    public static OptimumResult Interrupted(Trials trials) => Blank(trials) with
    {
        BestFound = trials.Goal.Keyed(trials.Best!.Values),
        ObjectiveUnit = trials.Best.Unit,
        Warnings = [OptimumWarnings.Interrupted(trials)],
    };

    public OptimumResult Result()
    {
        var unit = Reading.Unit;
        var result = Blank(Trials) with
        {
            ObjectiveUnit = unit,
            Requirements = [.. Reading.Requirements.Select(StandingOf)],
            Analyses = [.. Reading.Analyses.Values.Select(RowOf)],
            Starts = Found.Starts,
            Combinations = Found.Combinations,
            Warnings = [.. new OptimumWarnings(this).All()],
        };
        if (!End.IsAnswer)
            return result with { BestFound = Goal.Keyed(Reading.Values) };
        return result with
        {
            Converged = true,
            IsConfirmed = End.Ending <= SearchEnding.Corner && Reading.Analyses.Values.All(IsSound),
            Values = Goal.Keyed(Reading.Values),
            Objective = unit.FromSI(Reading.Objective),
            ValueErrors = Noise is null ? null : Goal.Keyed(Noise.Values),
            ObjectiveError = Noise is null ? null : unit.FromSI(Noise.Objective),
            ObjectiveBySolve = Check is null || Check.Reading.Objective == Reading.Objective ? null : unit.FromSI(Check.Reading.Objective),
            Seed = Reading.Analyses.Values.FirstOrDefault(analysis => analysis.IsSampled)?.Result.Fields()["seed"],
            AreCostsShared = End.Stationary?.Hessian.IsOverdetermined == true,
            AtBounds = [.. BoundsReached()],
            Others = [.. Found.Others.Take(MostOthers).Select(OtherOf)],
        };
    }

    /// <summary>The constants, other than listed ones, that are at a bound.</summary>
    public IEnumerable<BoundReached> BoundsReached()
    {
        var slope = End.Stationary?.Model.LagrangianSlope(End.Stationary.Multipliers);
        foreach (var (i, index) in (End.Frame?.Free ?? []).Index())
        {
            var variable = Goal.Variables[index];
            if (Reading.Values[index] != variable.Lower && Reading.Values[index] != variable.Upper)
                continue;
            var cost = slope is null ? double.NaN : slope[i] * ObjectivePerNorm / End.Frame!.Scales[i];
            var unit = Per(variable.Unit);
            yield return new(variable.Name, Reading.Values[index] == variable.Upper, unit.FromSI(cost), unit);
        }
    }

    private double ObjectivePerNorm => End.Stationary!.Model.Norms[0] * End.Frame!.Gauge.ObjectivePerF(Reading);

    private static OptimumResult Blank(Trials trials) => new(trials.Goal.Method)
    {
        Goal = trials.Goal,
        IsLeast = trials.Goal.Sense > 0,
        Evaluations = trials.Evaluations,
        Trials = trials.Count,
        UndefinedTrials = trials.Undefined,
    };

    // One that found no failure is sound too: the search went by the most that its pf could be.
    private static bool IsSound(InnerAnalysis analysis) =>
        analysis.Result.IsTrustworthy || analysis.IsBeyondReach || analysis.Result is SamplingResult { Ci95.Low: 0, Pf: not null };

    private OtherOptimum OtherOf(SearchEnd end) => new(Goal.Keyed(end.Reading.Values), Reading.Unit.FromSI(end.Reading.Objective));

    private RequirementStanding StandingOf(Requirement requirement, int k)
    {
        var unit = requirement.Unit;
        var multiplier = End.Stationary?.Multipliers[k + 1];
        var hasNumbers = !requirement.IsYesOrNo;
        var isTight = Math.Abs(multiplier ?? 0) > LeastMultiplier || Math.Abs(requirement.RelativeSlack) <= NoSlack;
        var binds = End.IsAnswer && hasNumbers && isTight;
        var bySolve = Check?.Reading.Requirements[k].Value;

        // λ is the rise of F for each unit of slack that is demanded.
        var perSlack = binds ? multiplier * ObjectivePerNorm / End.Stationary?.Model.Norms[k + 1] : multiplier * 0;
        var cost = perSlack * End.Frame?.Gauge.SlackPerLimit(Reading, k + 1);
        return new RequirementStanding(requirement.Text, unit, Per(unit))
        {
            Relation = requirement.Relation switch { Relation.AtLeast => ">=", Relation.AtMost => "<=", _ => "=" },
            Value = hasNumbers ? unit.FromSI(requirement.Value) : null,
            Limit = hasNumbers ? unit.FromSI(requirement.Limit) : null,
            IsMet = End.Met[k],
            Binds = binds,
            Cost = hasNumbers && cost is { } known ? Per(unit).FromSI(known) : null,
            Error = Noise?.Requirements[k] is > 0 and var error ? unit.FromSI(error) : null,
            BySolve = hasNumbers && bySolve is { } value && value != requirement.Value ? unit.FromSI(value) : null,
            FallsShort = Check?.Short.Contains(k) == true,
        };
    }

    private InnerRow RowOf(InnerAnalysis analysis)
    {
        var place = analysis.Call.Place;
        var before = First.Analyses.GetValueOrDefault(place) is { IsStandIn: false, IsBeyondReach: false } known ? known.Result.Beta : null;
        var result = analysis.IsBeyondReach ? analysis.Result with { Beta = null, Pf = null } : analysis.Result;
        var bySolve = Check?.Solved.GetValueOrDefault(place)?.Beta;
        return new(analysis.Call.Problem.Title, result.WithoutSearch() with { Problem = null }, before, bySolve);
    }

    // The objective's unit for each of another.
    private Unit Per(Unit unit)
    {
        var above = Reading.Unit;
        if (unit.IsNone || above.Symbol == unit.Symbol)
            return unit.IsNone ? above : Unit.None;
        var below = unit.Symbol.AsSpan().ContainsAny("*/ ") ? $"({unit.Symbol})" : unit.Symbol;
        return new($"{(above.IsNone ? "1" : above.Symbol)}/{below}", above.Factor / unit.Factor, above.Dimension / unit.Dimension);
    }
}
