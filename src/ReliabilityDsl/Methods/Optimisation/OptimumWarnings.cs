using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Optimisation;

/// <summary>Why a search found no optimum, and what to doubt in one that it found.</summary>
internal sealed class OptimumWarnings(OptimumReport report)
{
    // A message lists so many requirements.
    private const int MostListed = 3;

    // A sampled requirement within so many standard errors of its limit could be on either side of it.
    private const double CloseErrors = 2;

    private static readonly Code Infeasible = new(
        "optimum-infeasible",
        "No values that were tried meet all the requirements. `bestFound` is the nearest miss, and `requirements` says how each stands " +
        "there. Widen the bounds, ease a requirement or vary another constant; a better first guess or more `starts` may also help.");

    private static readonly Code Unbounded = new(
        "optimum-unbounded",
        "The objective went on improving as a constant grew or shrank by twelve orders of magnitude. A bound or a requirement is missing.");

    private static readonly Code NoValue = new(
        "optimum-undefined",
        "The objective or a requirement had no value at any point that the search started from. Give the constants values in the " +
        "script at which it has one.");

    private static readonly Code Unconfirmed = new(
        "optimum-unconfirmed",
        "The values meet the requirements and are the best that were found, but nothing shows that they are an optimum. The usual " +
        "cause is a jump, as from `if` or `round`, or the end of the range in which the script has a value. State such a limit as a " +
        "bound or a requirement, and give whole numbers with `among`.");

    private static readonly Code Corner = new(
        "optimum-at-corner",
        "The slopes jump at the optimum, as with `max`, `abs` or a table, so it was found by comparing values, and the requirements " +
        "have no cost. To make the largest of several numbers least, it is surer to vary a further constant t, minimise it, and " +
        "require each number to be at most t.");

    private static readonly Code Flat = new(
        "optimum-flat",
        "Some constants can move from the optimum with next to no effect on the objective, so other values are as good. Often one has " +
        "no effect at all, or only a product or ratio of them matters: hold one of them fixed.");

    private static readonly Code Several = new(
        "optimum-not-unique",
        "Searches from different starts ended at different optima. The best is given and `otherOptima` has the rest. More `starts`, " +
        "or narrower bounds, make it less likely that a better one was missed.");

    private static readonly Code OnBound = new(
        "optimum-on-bound",
        "A constant ended at its `lower` or `upper`, so the bound decides its value. That is as it should be for a worst case over an " +
        "interval. `atBounds` has what moving each bound would change.");

    private static readonly Code Partial = new(
        "optimum-not-exhaustive",
        "There are too many combinations of listed values to try them all. The search changed one or two at a time for as long as " +
        "that helped, and a better combination may remain. Shorter lists would all be tried.");

    private static readonly Code Shortfall = new(
        "optimum-falls-short",
        "The requirements are met as FORM, SORM or FOSM reckons them, but not with `solve` in their place. Write the requirement with " +
        "`solve`, or raise its limit by the shortfall.");

    private static readonly Code Unchecked = new(
        "optimum-unchecked",
        "Sampling has not borne out every requirement at the optimum: `solve` had no confirmed answer within its share of the work, " +
        "there were over 100 analyses to check, it would have run an external model, or an estimate is too close to its limit to call.");

    private static readonly Code OnTheWay = new(
        "optimum-trials",
        "An analysis had no answer, or had a warning, at some of the points that the search tried, though not at the optimum. The " +
        "search avoids points without an answer, so a better optimum could lie among them.");

    private static readonly Code Cut = new(
        "optimum-interrupted",
        "The run was interrupted before the search had finished. `bestFound` has the best values so far, to start from again.");

    private GoalReading Reading => report.Reading;

    private Goal Goal => report.Goal;

    public static ResultWarning Undefined(Trials trials) => NoValue.Warning(
        $"There is no value to compare at any of the {Words.Count(trials.Count, "point")} tried." + WhyUndefined(trials));

    public static ResultWarning Interrupted(Trials trials) => Cut.Warning(
        $"Interrupted after {Words.Count(trials.Count, "point")}. The best so far is {Place(trials.Goal, trials.Best!)}" +
        $"{(trials.Best!.HasStandIns ? ", by FORM in place of sampling" : "")}. " +
        (trials.Best.Requirements.Any(each => !each.Holds && each.RelativeSlack < -Precision.Exact.Resolution)
            ? "It does not meet the requirements."
            : "It has not been checked."));

    public IEnumerable<ResultWarning> All() => report.End.IsAnswer
        ? [.. OfEnding(), .. OfCheck(), .. OfPlace(), .. OfAnalyses()]
        : [.. OfEnding(), .. OfAnalyses()];

    private static string Place(Goal goal, GoalReading reading) =>
        $"{Digits.Quantity(reading.Unit.FromSI(reading.Objective), reading.Unit.Symbol, 6)} at {goal.Describe(reading.Values)}";

    private static string WhyUndefined(Trials trials)
    {
        if (trials.FirstUndefined is not { } reading)
            return "";
        var failed = reading.Analyses.Values.Select(analysis => analysis.Result).FirstOrDefault(result => !result.Converged);
        var culprit = double.IsFinite(reading.Objective) ? "A requirement" : "The objective";
        var reason = (failed?.Warnings is [var why, ..] ? why.Message : reading.Fault) ?? $"{culprit} is not a finite number.";
        return $" At {trials.Goal.Describe(reading.Values)}: {reason}";
    }

    private static string Standing(GoalReading reading, IEnumerable<int> requirements) => Words.List(
        requirements.Select(k => reading.Requirements[k] switch
        {
            { IsYesOrNo: true } plain => $"requirement {Words.Count(k + 1)} (`{plain.Text}`) is false",
            var (text, value, _, limit, unit, _) =>
                $"requirement {Words.Count(k + 1)} (`{text}`) has {Digits.Quantity(unit.FromSI(value), unit.Symbol, 4)} " +
                $"against {Digits.Quantity(unit.FromSI(limit), unit.Symbol, 4)}",
        }),
        most: MostListed);

    private IEnumerable<ResultWarning> OfEnding()
    {
        var end = report.End;
        var culprit = end.Culprit is { } index ? Goal.Variables[index].Name : "";
        switch (end.Ending)
        {
            case SearchEnding.Infeasible:
                var missed = Enumerable.Range(0, end.Met.Length).Where(k => !end.Met[k])
                    .OrderBy(k => Reading.Requirements[k].RelativeSlack);
                yield return Infeasible.Warning(
                    $"No values were found that meet all the requirements. The nearest miss is at {Goal.Describe(Reading.Values)}, " +
                    $"where {Standing(Reading, missed)}.");
                break;
            case SearchEnding.Unbounded:
                yield return Unbounded.Warning(
                    $"The objective goes on improving as {culprit} runs off: it is {Place(Goal, Reading)}. Give {culprit} a bound.");
                break;
            case SearchEnding.Edge:
                yield return Unconfirmed.Warning(
                    $"A small change in {culprit} makes the objective jump, or leaves it without a value, so this may be no optimum.");
                break;
            case SearchEnding.Unsettled:
                yield return Unconfirmed.Warning("The search stopped short of showing that no better values lie nearby.");
                break;
            case SearchEnding.Corner:
                yield return Corner.Warning("The slopes jump at this optimum, so it was found by comparing values alone.");
                break;
        }

        if (report.Found.Combinations is var (tried, all) && tried < all)
            yield return Partial.Warning($"{Words.Count(tried)} of the {Words.Number(all)} combinations of listed values were tried.");
    }

    private IEnumerable<ResultWarning> OfPlace()
    {
        var end = report.End;
        var flat = end.Flat.Select(index => Goal.Variables[index].Name).ToList();
        if (flat.Count > 0)
        {
            var effect = report.Noise is null ? "next to no effect on the objective" : "less effect than sampling can show";
            yield return Flat.Warning(
                $"{Words.List(flat, most: 6)} can move {(flat.Count > 1 ? "together " : "")}with {effect}, so other values are as good.");
        }

        var optima = report.Found.Others.Where(other => other.Ending <= SearchEnding.Corner).ToList();
        if (flat.Count == 0 && optima.Find(end.TiesWith) is { } twin)
            yield return Several.Warning($"The objective is as good at {Goal.Describe(twin.Reading.Values)}.");
        if (optima.FindAll(other => !end.TiesWith(other)) is [var next, ..] worse)
        {
            yield return Several.Warning(
                $"The {Words.Count(report.Found.Starts)} starts disagree: they also ended at {Words.Count(worse.Count, "poorer point")}, " +
                $"such as {Place(Goal, next.Reading)}. A better one may have been missed.");
        }

        if (report.BoundsReached().Select(bound => $"{bound.Name} is at its {bound.Side} bound").ToList() is [_, ..] bounds)
            yield return OnBound.Warning($"{Words.List(bounds, most: 4)}.");
    }

    private IEnumerable<ResultWarning> OfCheck()
    {
        if (report.Check is { Short.Count: > 0 } check)
        {
            var worstFirst = check.Short.OrderBy(k => check.Reading.Requirements[k].RelativeSlack);
            yield return Shortfall.Warning($"By `solve`, {Standing(check.Reading, worstFirst)}.");
        }

        if (report.Check is { Unchecked: > 0 and var count })
            yield return Unchecked.Warning($"`solve` has not confirmed {Words.Count(count)} of the analyses at the optimum.");
        if (report.Check is null && Goal.Verifies is null && Reading.Analyses.Values.Any(SolveCheck.IsApproximation))
            yield return Unchecked.Warning("`solve` would run the external model many times. `verify = true` has it check the optimum.");

        // A constant that is free to move puts a requirement at its limit, and its standard error says the rest.
        var errors = report.End.Frame is null ? report.Noise?.Requirements ?? [] : [];
        var close = Enumerable.Range(0, errors.Length).Where(k => Reading.Requirements[k].Slack < CloseErrors * errors[k]).ToList();
        if (close.Count > 0)
            yield return Unchecked.Warning($"With other random numbers this choice might fail: {Standing(Reading, close)}.");
    }

    // A warning at the optimum keeps its own code. Each kind is given once.
    private IEnumerable<ResultWarning> OfAnalyses()
    {
        var kinds = Reading.Analyses.Values.Index()
            .SelectMany(entry => entry.Item.Result.Warnings.DistinctBy(each => each.Code), (entry, each) => (entry.Index, Warning: each))
            .GroupBy(entry => entry.Warning.Code)
            .ToList();
        foreach (var kind in kinds)
        {
            var numbers = Words.List(kind.Select(entry => Words.Count(entry.Index + 1)), most: 6);
            var which = kind.Count() == 1 ? $"analysis {numbers}" : $"analyses {numbers}, and first";
            yield return new(kind.Key, $"At these values, in {which}: {kind.First().Warning.Message}");
        }

        foreach (var doubt in report.Trials.Doubts.Values.Where(doubt => !kinds.Exists(kind => kind.Key == doubt.First.Code)))
        {
            yield return OnTheWay.Warning(
                $"An analysis had {(doubt.LacksAnswer ? "no answer" : "a warning")} at {Words.Count(doubt.Points)} of the " +
                $"{Words.Count(report.Trials.Count)} points tried. At {Goal.Describe(doubt.Values)}: {doubt.First.Message}");
        }
    }
}
