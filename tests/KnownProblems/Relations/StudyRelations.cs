using System.Globalization;
using System.Text.RegularExpressions;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.KnownProblems.Relations;

/// <summary><c>sensitivity</c> and <c>design</c> against solving the changed problem afresh.</summary>
internal static partial class StudyRelations
{
    // Parameters are moved by this share each way.
    private const double Step = 0.002;

    // A slope may be off by this share of itself, and by what an error of the second size in β makes of the difference.
    private const double SlopeTolerance = 0.03;
    private const double BetaNoise = 1e-4;

    private const double TargetBeta = 3;

    // A search by FORM ends far nearer to its target than this, and one by sampling within a quarter of a standard error.
    private const double TargetTolerance = 1e-4;

    public static bool SensitivityIsTheSlope(Trial trial)
    {
        var answer = trial.Run("sensitivity(g, to = [k], method = form)");
        if (answer.Result is not SensitivityResult { Converged: true } slopes)
            return false;
        var isCompared = RequireSlope(answer, "k", slopes.DBeta!["k"], trial.Problem.K, k => trial.Run("form g", k: k));

        var template = trial.Problem.Template;
        if (StatedByMoments().Match(template) is not { Success: true } law)
            return isCompared;
        var name = law.Groups["name"].Value;
        var moments = law.Groups["moments"];
        var mean = double.Parse(law.Groups["mean"].Value, CultureInfo.InvariantCulture);
        var sd = mean * double.Parse(law.Groups["cov"].Value, CultureInfo.InvariantCulture);
        if (!slopes.DBetaDMean!.ContainsKey(name))
            return isCompared;
        isCompared |= RequireSlope(answer, $"the mean of {name}", slopes.DBetaDMean[name], mean, value => FormWith(value, sd));
        isCompared |= RequireSlope(answer, $"the sd of {name}", slopes.DBetaDSd![name], sd, value => FormWith(mean, value));
        return isCompared;

        Answer FormWith(double newMean, double newSd)
        {
            var restated = $"mean = {{{Trial.Number(newMean)} force}}, sd = {{{Trial.Number(newSd)} force}}";
            var changed = trial.Problem with { Template = template.Remove(moments.Index, moments.Length).Insert(moments.Index, restated) };
            return trial.Run("form g", changed.Text());
        }
    }

    // The value found is written into the script, where FORM must give the target, and `solve` and plain sampling must bear it out.
    public static bool DesignMeetsItsTarget(Trial trial)
    {
        var byForm = trial.Run($"design(g, vary = k, beta = {Trial.Number(TargetBeta)})");
        if (byForm.Result is DesignResult { Value: { } value })
        {
            var sized = trial.With(value);
            var beta = sized.Run("form g").Beta;
            byForm.Require(Math.Abs(beta - TargetBeta) < TargetTolerance, $"At the k found, {value}, FORM gives β = {beta}.");
            MethodRelations.IsRightOrWarns(sized, byForm);
        }

        var bySolve = trial.Run($"design(g, vary = k, beta = {Trial.Number(TargetBeta)}, method = solve(cov = 5%))");
        if (bySolve is not { IsSilent: true, Result: DesignResult { Value: { } k, At: SolveResult at } })
            return byForm.IsSilent;
        var target = PfRange.Exactly(StandardNormal.Sf(TargetBeta));
        bySolve.Require(PfRange.OfEstimate(at).Meets(target), $"At the k found, {k}, its own pf is {at.Pf}.");
        return MethodRelations.IsRightOrWarns(trial.With(k), bySolve with { Result = at });
    }

    // Where β has a kink, any slope between those on its two sides is right.
    private static bool RequireSlope(Answer answer, string by, double slope, double x, Func<double, Answer> formAt)
    {
        var step = Step * x;
        var below = (answer.Beta - formAt(x - step).Beta) / step;
        var above = (formAt(x + step).Beta - answer.Beta) / step;
        if (double.IsNaN(slope + below + above))
            return false;
        var slack = (SlopeTolerance * Math.Abs(slope)) + (BetaNoise / step);
        var holds = slope >= Math.Min(below, above) - slack && slope <= Math.Max(below, above) + slack;
        answer.Require(holds, $"The slope of β by {by} is given as {slope:G5}, but solving again gives {below:G5} and {above:G5}.");
        return true;
    }

    [GeneratedRegex(@"let (?<name>\w+) ~ \w+\((?<moments>mean = \{(?<mean>\S+) force\}, cov = (?<cov>[\d.]+))\)")]
    private static partial Regex StatedByMoments();
}
