using ReliabilityDsl.Compilation;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>What a conditional analysis has to say of its evidence.</summary>
internal static class EvidenceWarnings
{
    private static readonly Code CannotHappen = new(
        "impossible-evidence",
        "The evidence cannot happen under the model, or no search found values of the variables at which it does, so nothing can be " +
        "conditional on it. Look for conditions that contradict each other, a value beyond a distribution's bounds, or a wrong unit.");

    private static readonly Code Conflict = new(
        "unlikely-evidence",
        "The evidence needs values of the variables that their distributions make very unlikely. The answer is right for the model as " +
        "written, but it rests on far tails, and more likely the model or the data are wrong. Check the units, and widen the prior.");

    private static readonly Code Scatter = new(
        "observations-misfit",
        "Whatever the variables are, the observed values lie further out in their stated distribution than chance explains. The " +
        "posterior is then too narrow, or pulled aside by an outlier. State a larger scatter, make it a variable, or use a heavier " +
        "tail (StudentT).");

    private static readonly Code Unresolved = new(
        "posterior-unresolved",
        "The posterior has a shape that the method could not follow: thin and curved, or narrow in very many directions. For `form`, use " +
        "`solve`. Otherwise state the observed quantity itself as a variable, or leave out evidence that has no bearing on the subject.");

    public static ResultWarning Impossible() =>
        CannotHappen.Warning("The evidence is impossible under the model: its probability is 0, so there is no answer.");

    public static ResultWarning NoPossiblePoint(Problem problem)
    {
        var logLikelihood = new LimitState(problem.Space.Express([problem.Given!.LogLikelihood])[0], problem.Dimension);
        return CannotHappen.Warning(logLikelihood.FindUndefined(new double[problem.Dimension]) is null
            ? "No values of the variables were found at which the evidence could come about. It is impossible under the model, or all but."
            : "The observations have no density, since their distribution is not valid. Its scatter must be above 0, however small.");
    }

    public static ResultWarning FarFromPrior(double p, Problem problem, double[] draw, RandomVariable auxiliary)
    {
        var scores = problem.ToScores(draw);
        var (index, variable) = problem.Variables.Index().Where(each => each.Item != auxiliary).MaxBy(each => Math.Abs(scores[each.Index]));
        var chance = p > 0 ? $"about {Words.Number(p, 1)}" : "nearly 0";
        return Conflict.Warning(
            $"The evidence is very unlikely under the model: the chance of any so extreme is {chance}. Most unusual is {variable.Name}, " +
            $"some {Words.Number(Math.Abs(scores[index]), 2)} standard deviations {(scores[index] > 0 ? "above" : "below")} its median.");
    }

    public static ResultWarning Misfit(double rootMeanSquare, double worst, string unit, double worstScore) => Scatter.Warning(
        $"The observations contradict their stated scatter: they lie {Words.Number(rootMeanSquare, 2)} standard deviations out on " +
        $"average where 1 is expected, and {$"{Words.Number(worst)} {unit}".TrimEnd()} lies {Words.Number(worstScore, 2)} out.");

    public static ResultWarning TooManyDirections() => Unresolved.Warning(
        $"The observations bear on over {InformedSpace.MostDirections} independent combinations of the variables, which is the limit.");

    public static ResultWarning NotWeighed() =>
        Unresolved.Warning("The likelihood of the evidence could not be found, so there is no answer.");

    public static ResultWarning LikelihoodUnconfirmed() =>
        Unresolved.Warning("No second method bears out the likelihood of the evidence, which every conditional answer rests on.");

    public static ResultWarning NotCovered() =>
        Unresolved.Warning("The posterior reaches beyond the density that was fitted to it, so part of it is under-weighted.");

    public static ResultWarning FewKept(long kept, long draws) =>
        Unresolved.Warning($"Only {Words.Count(kept)} of {Words.Count(draws, "draw")} agreed with the evidence and were kept.");

    public static ResultWarning NoFirstOrder(string reason) => Unresolved.Warning($"FORM has no answer, since {reason}. Use `solve`.");

    public static ResultWarning FormUnchecked() =>
        Unresolved.Warning("A short sample of the posterior could not confirm this approximation. Use `solve`.");

    public static ResultWarning FormNotSampled() =>
        Unresolved.Warning("To save evaluations, no sample checks this approximation. Check it with `solve`.");

    /// <summary>A method's warning, whose numbers are those of the joint event and not yet of pf.</summary>
    public static ResultWarning OfFailure(ResultWarning warning) =>
        warning with { Message = $"Of failure together with the evidence: {warning.Message}" };

    public static ResultWarning OfSurvival(ResultWarning warning) =>
        warning with { Message = $"Of survival together with the evidence, which is sought here as if it were failure: {warning.Message}" };

    /// <summary>The summary of <c>solve</c>.</summary>
    public static string Summary(PosteriorRatio ratio, bool isBorneOut, bool isExhaustive)
    {
        var division = ratio.OtherIsSurvival
            ? "The probabilities of failure and of survival, each together with the evidence, give the odds."
            : "pf is the probability of failure together with the evidence, over that of the evidence.";
        if (isExhaustive)
            return $"{division} In both, all that was not proved was sampled plainly, so no region can have been missed.";
        if (isBorneOut)
            return $"{division} Each was sampled plainly or borne out by a second method.";
        return VerdictRule.IsBorneOut(ratio.Failure.Support) || ratio.Failure.Support.MissesPosterior
            ? $"{division} That is not confirmed."
            : $"{division} Of the first: {((SolveResult)ratio.Failure.Result).Summary}";
    }
}
