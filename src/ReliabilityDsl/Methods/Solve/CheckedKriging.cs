using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Kriging;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Solve;

/// <summary>
/// <c>kriging</c> as a script calls it. A failure region that lies between all the evaluated points cannot show in the surrogate.
/// Where g is a plain formula, looking for one is nearly free, so <c>solve</c> checks the answer, and may withdraw it.
/// </summary>
internal static class CheckedKriging
{
    // The check is to be sharper than kriging's own 2.5%, and still cheap beside the fitting of the surrogate.
    private const double CheckCov = 0.01;
    private const long MostCheckEvaluations = 5_000_000;

    // Chance alone puts the check this many of its standard errors out about once in 16,000 runs.
    private const double StandardErrors = 4;

    public static KrigingResult Run(Problem problem, KrigingSettings settings, RunContext context)
    {
        var (result, learning) = KrigingMethod.Run(problem, settings, context);
        if (!result.Converged || learning is null || !IsPlainFormula(problem))
            return result;

        var checkSettings = new RareSettings(MostCheckEvaluations, CheckCov, settings.Seed);
        var check = AutoSolver.FindAnswer(problem, checkSettings, context with { Progress = null });
        result = result with { CheckEvaluations = check.Result.Evaluations };
        return Contradicts(check, result.Ci95!.Value) ? Withdrawn(result, check.Result) : result;
    }

    private static bool IsPlainFormula(Problem problem) =>
        !problem.LimitState.IsExpensive && !GraphWalk.InOrder([problem.Subject.Node]).Exists(node => node.Op == Op.Call);

    // An unconfirmed answer may be too low, but hardly too high.
    private static bool Contradicts(UnjudgedAnswer check, Interval interval)
    {
        if (check.Result is not { Pf: { } pf and < 1, Cov: { } cov })
            return false;
        var isAbove = pf * (1 - (StandardErrors * cov)) > interval.High;
        var isBelow = pf * (1 + (StandardErrors * cov)) < interval.Low;
        return isAbove || (isBelow && VerdictRule.IsBorneOut(check.Evidence));
    }

    private static KrigingResult Withdrawn(KrigingResult result, SolveResult check) => result with
    {
        Converged = false,
        Pf = null,
        Beta = null,
        Cov = null,
        Ci95 = null,
        SurrogateBounds = null,
        Warnings = [KrigingWarnings.Contradicted(result.Pf!.Value, check.Pf!.Value)],
    };
}
