using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>The primary method's answer, and how the other methods and the plain samples compare with it.</summary>
internal sealed class AgreementReport(
    EstimatorSet methods, IEstimator primary, McsResult plain, UndecidedSampling? undecided, SamplingRun run)
{
    private static readonly Code SetAside = new(
        "outvoted",
        "Within `solve`, this method found significantly less probability than another. Sampling methods go wrong by missing a failure " +
        "region, which makes them low, so its estimate was set aside.");

    public UnjudgedAnswer Answer(Problem problem)
    {
        var answer = RareResults.Of(primary, run, problem);
        var evidence = Evidence(answer);
        var agreeingFirst = methods.Others.OrderByDescending(methods.Agreeing.Contains);
        var others = agreeingFirst.Select(other => RareResults.Of(other, run, problem, WhySetAside(other)));
        var result = SolveResult.From(answer) with
        {
            Evidence = [answer, .. others, plain],
            Warnings = primary.Estimate.Sums.UndefinedAt is null ? [] : [answer.Warnings[0]],
        };

        if (primary.Estimate.UndefinedCouldMovePf)
            result = result with { Summary = SummaryText.Undefined(problem) };
        else if (VerdictRule.IsBorneOut(evidence))
            result = result with { Summary = SummaryOfAgreement(evidence) };
        else
            result = result with { Summary = SummaryOfDoubt(evidence), Warnings = [WhyUnconfirmed(evidence), .. result.Warnings] };
        return new UnjudgedAnswer(result, evidence);
    }

    private static string Quote(IEstimator one) => $"{one.Title} ({SummaryText.WithError(one.Estimate.Pf, one.Estimate.Cov)})";

    private SolveEvidence Evidence(SamplingResult answer)
    {
        var agreeing = methods.Agreeing.ConvertAll(Quote);
        var disagreeing = methods.Higher.ConvertAll(Quote);
        var plainQuote = $"plain sampling ({Words.Count(plain.Failures, "failure")} in {Words.Count(plain.Samples)})";
        if (Agreement.PlainAgrees(plain, primary.Estimate))
            agreeing.Add(plainQuote);
        if (Agreement.PlainDisagrees(plain, primary.Estimate))
            disagreeing.Add(plainQuote);
        if (undecided is not null && Agreement.PlainDisagrees(undecided, primary.Estimate))
            disagreeing.Add($"plain sampling of the part that is not proved ({Words.Number(undecided.Pf, 2)})");
        return new SolveEvidence { HasAnswer = answer.Converged, Agreeing = agreeing, Disagreeing = disagreeing };
    }

    private ResultWarning? WhySetAside(IEstimator other)
    {
        if (!methods.Lower.Contains(other))
            return null;
        var pf = Words.Number(other.Estimate.Pf, 3);
        return SetAside.Warning($"Its estimate, {pf}, is well below that of {primary.Title}: it missed a region.");
    }

    private string PrimaryGave() =>
        $"{SummaryText.Capitalised(primary.Title)} gave {SummaryText.WithError(primary.Estimate.Pf, primary.Estimate.Cov)}";

    private string SummaryOfAgreement(SolveEvidence evidence)
    {
        var lower = methods.Lower.ConvertAll(other => other.Title);
        var missed = lower.Count > 0 ? $"; {Words.List(lower)} alone missed part of it" : "";
        return $"{PrimaryGave()}, and {evidence.Agreeing[0]} agrees{missed}.";
    }

    private string SummaryOfDoubt(SolveEvidence evidence) => evidence.Disagreeing.Count > 0
        ? $"{PrimaryGave()}, but {evidence.Disagreeing[0]} disagrees."
        : $"{PrimaryGave()}, but no other method bears that out.";

    private ResultWarning WhyUnconfirmed(SolveEvidence evidence) =>
        VerdictRule.Unconfirmed($"The answer is not confirmed: {Reason(evidence)}. {Remedy()}");

    private string Reason(SolveEvidence evidence)
    {
        if (evidence.Disagreeing.Count > 0)
            return $"{Words.List(evidence.Disagreeing)} does not agree with {Quote(primary)}, and no missed region explains it";
        if (!primary.Estimate.IsSound)
            return $"no method reached an estimate with a trustworthy error; the best was {Quote(primary)}";
        if (methods.Others.Count > 0)
            return $"{Quote(primary)} is not borne out by {Words.List(methods.Others.Select(Quote), "or")}";
        return $"only {Quote(primary)} gave an estimate";
    }

    private string Remedy()
    {
        if (run.IsCancelled)
            return "The run was interrupted.";
        return run.Settings.Samples is null
            ? $"A `samples` well above {Words.Number(run.Budget.Evaluations, 1)} allows more work."
            : "A larger `samples` gives the methods longer.";
    }
}
