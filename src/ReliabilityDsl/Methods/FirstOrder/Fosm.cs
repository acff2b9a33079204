using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>The mean-value first-order second-moment method: β = g(μ)/√(∇gᵀC∇g), with the gradient taken at the means.</summary>
internal static class Fosm
{
    // Correlations that leave less than this share of the variance have cancelled it, but for rounding.
    private const double LeastVariance = 1e-14;

    private static readonly Code NoAnswer = new(
        "fosm-no-answer",
        "The mean-value method needs each variable's mean and sd, and a slope of g at the means. `form` needs neither.");

    private static readonly Code Rough = new(
        "fosm-approximate",
        "The mean-value method is exact only for a linear g of jointly normal variables. Otherwise it ignores the distributions' tails, " +
        "and its β changes with the way g is written (R − S, R/S − 1, ln R − ln S). `form` has neither fault.");

    public static FosmResult Run(Problem problem)
    {
        var result = new FosmResult { SubjectUnit = problem.Subject.Unit };
        var moments = new SecondMoments(problem);
        if (problem.Names.Where((_, i) => !double.IsFinite(moments.Means[i] + moments.Sds[i])).ToList() is [_, ..] lacking)
            return Failed(result, $"No mean and sd can be found for {Words.List(lacking)}.");

        var g = PhysicalSpace.LimitState(problem);
        var gradient = new double[problem.Dimension];
        var mean = g.Gradient(moments.Means, gradient);
        result = result with { Evaluations = 1 };
        if (double.IsNaN(mean))
            return Failed(result, $"g has no value at the means: it meets {g.FindUndefined(moments.Means)}.");

        double[] terms = [.. gradient.Zip(moments.Sds, (slope, sd) => slope * sd)];
        var unit = Vectors.Normalised(terms);
        var variance = 1 + (2 * moments.Correlations.Sum(pair => pair.Value * unit[pair.A] * unit[pair.B]));
        var spread = Vectors.Norm(terms) * Math.Sqrt(variance);
        if (!double.IsFinite(mean / spread) || !(variance > LeastVariance))
            return Failed(result, "To first order g does not vary at the means, or has no finite slope there.");
        return result with
        {
            Converged = true,
            Beta = mean / spread,
            Pf = StandardNormal.Sf(mean / spread),
            Mean = problem.Subject.Unit.FromSI(mean),
            Sd = problem.Subject.Unit.FromSI(spread),
            Terms = [.. moments.Means.Zip(moments.Sds, gradient)],
            Importance = problem.Shares(ImportanceVector.Shares(terms)),
            Warnings = problem.LimitState.Nodes.All(Mode.IsLinearStep) ? [] : [Rough.Warning(
                "This is not a linear g of normal variables, so the mean-value β is only a rough guide and pf can be " +
                "far off. Use `form`.")],
        };
    }

    private static FosmResult Failed(FosmResult result, string reason) =>
        result with { Warnings = [NoAnswer.Warning($"{reason} Use `form`.")] };
}
