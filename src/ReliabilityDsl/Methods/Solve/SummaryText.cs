using ReliabilityDsl.Methods.Kriging;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>The sentences of <c>solve</c>'s summary.</summary>
internal static class SummaryText
{
    public const string Exhaustive =
        "No failure region can have been missed: all that was not proved safe or proved to fail was sampled plainly.";

    public const string RegionsArePartial =
        "There are too many large modes to find the design point of each, so the list of regions may be incomplete.";

    public const string RegionsAreLeftOut =
        "There are so many large modes that the failure regions were not looked for; `importance` lists them.";

    // A variable is named if its importance is this much, and within this factor of the first one's.
    private const double LeastImportance = 0.05;
    private const double ImportanceRange = 8;

    // A few variables stand out if they are no more than this many, and together have this much of the importance.
    private const int MostNamed = 4;
    private const double LeastNamedImportance = 0.25;

    // Regions that together hold less of pf than this are not the whole story.
    private const double LeastCountedShare = 0.7;

    // FORM agrees within this many standard errors. Within this factor its error is told as a percentage.
    private const double FormStandardErrors = 3;
    private const double SmallFormFactor = 2;

    // Subset simulation's deepest level is worth telling where it is this many times below the plain samples' bound.
    private const double FarBelowBound = 100;

    public static string Joined(params string[] sentences) => string.Join(' ', sentences.Where(sentence => sentence.Length > 0));

    public static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    public static string WithError(double pf, double cov) =>
        pf > 0 && double.IsFinite(cov) ? $"{Words.Number(pf, 3)} ± {Words.Percent(cov)}" : Words.Number(pf, 3);

    public static string Plain(McsResult plain) => plain.Failures == plain.Samples
        ? $"Every one of {Words.Count(plain.Samples, "plain sample")} failed."
        : $"Plain sampling settled it, with {Words.Count(plain.Failures, "failure")} in {Words.Count(plain.Samples, "sample")}, " +
            "so no region that matters can have been missed.";

    public static string HalfSpaces(int count) => count == 1
        ? "No failure region can have been missed: failure is a half-space of standard normal space, whose probability is known."
        : $"No failure region can have been missed: failure is a union of {Words.Count(count)} half-spaces of standard normal space, " +
            "and each was sampled in proportion to its probability.";

    /// <param name="proved">The most by which pf can exceed the estimate.</param>
    /// <param name="unseen">The most that plain samples could well have missed.</param>
    public static string CouldHaveMissed(double proved, double unseen) => proved <= unseen
        ? $"The search was not exhaustive: a missed region could add at most {Words.Number(proved, 2)} (proved)."
        : $"The search was not exhaustive: a missed region could add at most {Words.Number(unseen, 2)} (95% confidence).";

    public static string OutsideBounds(Interval bounds) =>
        $"The estimate is outside the proved bounds on pf, {Words.Number(bounds.Low, 3)} to {Words.Number(bounds.High, 3)}, " +
        "so it is not confirmed.";

    public static string Proved(Problem problem, double pf, McsResult plain)
    {
        var name = problem.Subject.Name;
        var samples = Words.Count(plain.Samples, "plain sample");
        return pf == 0
            ? $"Failure is impossible: `{name}` cannot fail at any values that the variables can take, and none of {samples} failed."
            : $"Failure is certain: `{name}` fails at any values that the variables can take, and all of {samples} failed.";
    }

    public static string Undefined(Problem problem) => $"`{problem.Subject.Name}` is undefined too often for pf to be known.";

    public static string NothingFound(McsResult plain, SamplingRun run, double deepestLevel, double proved, double likely)
    {
        if (plain.Ci95 is not { } interval || run.IsCancelled)
            return "The run was interrupted before it had an answer.";
        if (plain.Failures > 0)
            return $"Only plain sampling found failure, in {Words.Count(plain.Failures)} of {Words.Count(plain.Samples, "sample")}.";
        var nothing = $"No failure was found in {Words.Count(run.Budget.Evaluations, "evaluation")}.";
        if (likely < interval.High)
        {
            var sampled = likely < proved / 2 ? $", and by sampling what is undecided, below {Words.Number(likely, 2)} (95% interval)" : "";
            return $"{nothing} It is proved that pf is at most {Words.Number(proved, 2)}{sampled}.";
        }

        var downhill = deepestLevel < interval.High / FarBelowBound
            ? $" Following g downhill to a probability of {Words.Number(deepestLevel, 1)} met none either, so pf is likely far less."
            : "";
        return $"{nothing} " +
            $"The {Words.Count(plain.Samples, "plain sample")} among them show that pf is below {Words.Number(interval.High, 2)} " +
            $"(95% interval).{downhill}";
    }

    /// <summary>What speaks against a surrogate, as a clause; null if nothing does.</summary>
    public static string? SurrogateDoubt(SurrogateCheck check, BoundaryTest? test) => check switch
    {
        SurrogateCheck.TooFewFreshPoints => "too few fresh evaluations could be made to test the surrogate",
        SurrogateCheck.FreshPointsOnWrongSide =>
            $"{Words.Count(test!.Wrong)} of {Words.Count(test.Points)} fresh evaluations fell on the wrong side of the " +
            "surrogate's boundary",
        SurrogateCheck.NoDesignPointSearch =>
            "too few evaluations were left for a search for the design point, which is the check on the surrogate",
        SurrogateCheck.MissedDesignPoint => "FORM found failure in a place that the surrogate holds safe",
        _ => null,
    };

    public static string SurrogateDoubted(KrigingResult kriging, string doubt) => $"{KrigingGave(kriging)}, but {doubt}.";

    public static string SurrogatePassed(KrigingResult kriging, BoundaryTest test) =>
        $"{KrigingGave(kriging)}; {Words.Count(test.Points)} fresh ones just inside and outside its failure boundary all fell as " +
        "predicted, and a search for the design point on the model itself found nothing that it lacks. So few points cannot rule " +
        "out a small region between them.";

    /// <summary>A result's summary, followed by its regions, the variables that matter, and the error of FORM if that ran.</summary>
    public static string WithDescription(SolveResult result, FormResult? form) =>
        Joined(result.Summary, RegionsAndVariables(result), form is null ? "" : FormError(form, result));

    private static string KrigingGave(KrigingResult kriging) =>
        $"The model is expensive, so kriging gave {WithError(kriging.Pf!.Value, kriging.Cov!.Value)} from " +
        Words.Count(kriging.Evaluations, "evaluation");

    private static string RegionsAndVariables(SolveResult result)
    {
        var variables = result.Importance is { Count: > 1 } importance ? Variables(importance) : null;
        if (result.Regions.Count == 0)
            return variables is null ? "" : $"Of the variables, {variables}.";
        var regions = Regions(result.Regions);
        return variables is null ? $"{regions}." : $"{regions}; {variables}.";
    }

    private static string Regions(IReadOnlyList<FailureRegion> regions)
    {
        if (regions.Sum(region => region.Share) < LeastCountedShare)
            return "Failure is spread too widely for its regions to be counted";
        if (regions.Count == 1)
            return "It found one failure region";

        // One digit is all that a share is good for, but that would round one above 90% to the whole.
        var largest = regions[0].Share;
        var digits = largest > 0.9 ? 2 : 1;
        return $"It found {Words.Count(regions.Count)} failure regions, the largest with about {Words.Percent(largest, digits)} of pf";
    }

    private static string Variables(NamedValues importance)
    {
        var ranked = importance.OrderByDescending(entry => entry.Value).ToList();
        var least = Math.Max(LeastImportance, ranked[0].Value / ImportanceRange);
        var named = ranked.FindAll(entry => entry.Value >= least);
        var areTooSlight = named.Sum(entry => entry.Value) < LeastNamedImportance;
        var areTooMany = named.Count > MostNamed && named[MostNamed].Value > named[0].Value / 2;
        if (areTooSlight || areTooMany)
            return "no few variables stand out";
        var list = Words.List(named.Take(MostNamed).Select(entry => $"{entry.Key} ({Words.Percent(entry.Value)})"));
        return $"{list} {(named.Count == 1 ? "matters" : "matter")} most";
    }

    private static string FormError(FormResult form, SolveResult result)
    {
        if (form.Pf is not (> 0 and var pf))
            return "FORM alone gives no answer.";
        var gives = $"FORM alone gives {Words.Number(pf, 3)}";
        var ratio = pf / result.Pf!.Value;
        if (Math.Abs(ratio - 1) <= FormStandardErrors * result.Cov)
            return $"{gives}, which agrees.";
        var side = ratio < 1 ? "too low, on the unsafe side" : "too high";
        var factor = Math.Max(ratio, 1 / ratio);
        return factor < SmallFormFactor
            ? $"{gives}, {Words.Percent(Math.Abs(ratio - 1))} {side}."
            : $"{gives}, {Words.Number(factor, 2)} times {side}.";
    }
}
