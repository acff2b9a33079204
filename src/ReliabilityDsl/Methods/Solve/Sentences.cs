using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>The sentences of <c>solve</c>'s summary.</summary>
internal static class Sentences
{
    private const int MostNamed = 4;

    public static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    public static string WithError(double pf, double cov) =>
        pf > 0 && double.IsFinite(cov) ? $"{Words.Number(pf, 3)} ± {Words.Percent(cov)}" : Words.Number(pf, 3);

    public static string Plain(McsResult plain) => plain.Failures == plain.Samples
        ? $"Every one of {Words.Count(plain.Samples, "plain sample")} failed."
        : $"Plain sampling settled it, with {Words.Count(plain.Failures, "failure")} in {Words.Count(plain.Samples, "sample")}.";

    public static string Proved(Problem problem, double pf, McsResult plain) =>
        $"Failure is {(pf == 0 ? "impossible" : "certain")}: `{problem.Subject.Name}` {(pf == 0 ? "cannot fail" : "fails")} " +
        $"at any values that the variables can take, " +
        $"and {(pf == 0 ? "none" : "all")} of {Words.Count(plain.Samples, "plain sample")} failed.";

    public static string Undefined(Problem problem) => $"`{problem.Subject.Name}` is undefined too often for pf to be known.";

    public static string NothingFound(McsResult plain, SamplingRun study, double deepestLevel)
    {
        if (plain.Ci95 is not { } interval || study.IsCancelled)
            return "The run was interrupted before it had an answer.";
        if (plain.Failures > 0)
            return $"Only plain sampling found failure, in {Words.Count(plain.Failures)} of {Words.Count(plain.Samples, "sample")}.";
        var downhill = deepestLevel < interval.High / 100
            ? $" Following g downhill to a probability of {Words.Number(deepestLevel, 1)} met none either, so pf is likely far less."
            : "";
        return $"No failure was found in {Words.Count(study.Budget.Evaluations, "evaluation")}. " +
            $"The {Words.Count(plain.Samples, "plain sample")} among them show that pf is below {Words.Number(interval.High, 2)} " +
            $"(95% interval).{downhill}";
    }

    public static string Findings(SolveResult result)
    {
        var regions = result.Regions.Count switch
        {
            0 => null,
            _ when result.Regions.Sum(region => region.Share) < 0.7 => "failure is spread too widely for its regions to be counted",
            1 => "it found one failure region",
            var count =>
                $"it found {Words.Count(count)} failure regions, the largest with about {Rounded(result.Regions[0].Share)} of pf",
        };
        var clauses = new[] { regions, result.Importance is { Count: > 1 } importance ? Variables(importance) : null }.OfType<string>()
            .ToList();
        return clauses.Count == 0 ? "" : regions is null ? $"Of the variables, {clauses[0]}."
            : Capitalised(string.Join("; ", clauses)) + ".";
    }

    public static string FormError(FormResult form, SolveResult result)
    {
        if (form.Pf is not (> 0 and var pf))
            return "FORM alone gives no answer.";
        var ratio = pf / result.Pf!.Value;
        var side = ratio < 1 ? "too low, on the unsafe side" : "too high";
        var error = Math.Abs(ratio - 1) <= 3 * result.Cov ? "which agrees"
            : ratio is > 0.5 and < 2 ? $"{Words.Percent(Math.Abs(ratio - 1))} {side}"
            : $"{Words.Number(Math.Max(ratio, 1 / ratio), 2)} times {side}";
        return $"FORM alone gives {Words.Number(pf, 3)}, {error}.";
    }

    private static string Rounded(double share) => Words.Percent(share, share > 0.9 ? 2 : 1);

    private static string Variables(NamedValues importance)
    {
        var ranked = importance.OrderByDescending(entry => entry.Value).ToList();
        var named = ranked.TakeWhile(entry => entry.Value >= Math.Max(0.05, ranked[0].Value / 8)).ToList();
        if (named.Sum(entry => entry.Value) < 0.25 || (named.Count > MostNamed && named[MostNamed].Value > named[0].Value / 2))
            return "no few variables stand out";
        var list = Words.List(named.Take(MostNamed).Select(entry => $"{entry.Key} ({Words.Percent(entry.Value)})"));
        return $"{list} {(named.Count == 1 ? "matters" : "matter")} most";
    }
}
