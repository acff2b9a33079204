using ReliabilityDsl.Results;

namespace ReliabilityDsl.KnownProblems.Relations;

/// <summary>A method may give no answer, or a wrong one with a fitting warning. It may not be wrong in silence.</summary>
internal static class MethodRelations
{
    // FORM and SORM state no error. Beyond this factor they must warn.
    private const double ApproximationFactor = 3;

    // These say that the interval is wide, and so do not excuse one that misses pf.
    private static readonly string[] OnlyOfPrecision = ["precision-not-reached", "sample-cap", "few-failures", "no-failures"];

    public static bool IsRightOrWarns(Trial trial, Answer answer)
    {
        var result = answer.Result;
        if (!result.IsTrustworthy || result.Warnings.Any(warning => !OnlyOfPrecision.Contains(warning.Code)))
            return false;
        var claimed = result is SamplingResult estimate
            ? PfRange.OfEstimate(estimate)
            : PfRange.Around(result.Pf!.Value, ApproximationFactor);
        answer.Require(claimed.Meets(trial.Reference), $"{result.Method} gives {result.Pf:G4} {claimed}, but pf is in {trial.Reference}.");

        // Where failure is too rare for plain sampling, `solve` is the sharper reference. If it is the wrong one, that is a fault too.
        if (trial.Run(Trial.Solve).Result is SolveResult { IsTrustworthy: true } solved)
        {
            var searched = PfRange.OfEstimate(solved);
            answer.Require(claimed.Meets(searched), $"{result.Method} gives {result.Pf:G4} {claimed}, but solve {searched}.");
        }

        return true;
    }
}
