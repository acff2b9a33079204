using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions.Numerical;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>The one place where the verdict of <c>solve</c> is decided.</summary>
internal static class VerdictRule
{
    private const string UnresolvedTailSentence =
        "The answer rests on a tail that a custom distribution's formula cannot resolve, so it is not confirmed.";

    private static readonly Code NotConfirmed = new(
        "unconfirmed",
        "`solve` confirms an answer when plain sampling of all that is not proved reaches the c.o.v., or when two methods that do not " +
        "share a blind spot agree within the proved bounds. Here neither happened, so the true pf may be outside the interval, most " +
        "likely above it. The evidence shows what each method found. A larger `samples` gives them longer.");

    public static Verdict Decide(SolveEvidence evidence)
    {
        // Methods that agree on an extrapolated tail confirm nothing about the formula.
        var isExtrapolated = evidence.Cautions.Any(caution => caution.Code == FormulaDistribution.UnresolvedTail.Id);
        return IsBorneOut(evidence) && !isExtrapolated ? Verdict.Confirmed : Verdict.Unconfirmed;
    }

    /// <summary>Whether the methods bear the answer out, taking the distributions as they are.</summary>
    public static bool IsBorneOut(SolveEvidence evidence)
    {
        if (!evidence.HasAnswer || evidence.IsOutsideBounds || evidence.Disagreeing.Count > 0 || evidence.MissesPosterior)
            return false;
        if (evidence.Terms.Count > 0)
            return evidence.Terms.All(IsBorneOut);
        return evidence.IsExhaustive || evidence.Agreeing.Count > 0 || evidence.Surrogate == SurrogateCheck.Passed;
    }

    /// <summary>The finished result: with the distributions' cautions, and the verdict.</summary>
    public static SolveResult Judge(UnjudgedAnswer answer, Problem problem)
    {
        var result = answer.Result;
        if (answer.Evidence.IsOutsideBounds)
        {
            var outside = SummaryText.OutsideBounds(result.ProvedBounds);
            result = result with
            {
                Summary = SummaryText.Joined(outside, result.Summary),
                Warnings = [Unconfirmed(outside), .. result.Warnings],
            };
        }

        var evidence = answer.Evidence with { Cautions = DistributionCautions.For(result, problem) };
        var verdict = Decide(evidence);

        // The summary tells of the methods alone, so it must say if they were not enough.
        var failsOnCautions = verdict == Verdict.Unconfirmed && IsBorneOut(evidence);
        return result with
        {
            Verdict = verdict,
            Summary = failsOnCautions ? SummaryText.Joined(UnresolvedTailSentence, result.Summary) : result.Summary,
            Warnings = [.. result.Warnings, .. evidence.Cautions],
        };
    }

    public static ResultWarning Unconfirmed(string message) => NotConfirmed.Warning(message);
}
