using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.Kriging;

/// <summary>Why <c>kriging</c> gave no answer, or what to know of the one that it gave.</summary>
internal static class KrigingWarnings
{
    private static readonly Code Unsettled = new(
        "kriging-unsettled",
        "Kriging gives a pf only when the surrogate's bounds on it are as close as `cov` asks and a survey far from the known failure " +
        "regions has brought no surprise. More `samples` or a larger `cov` may get there. A limit state with jumps, noise or many " +
        "ripples may never settle: if it is cheap, use `solve`.");

    private static readonly Code OutOfScope = new(
        "kriging-too-large",
        "Kriging needs about five evaluations for each variable before it can say anything, and takes at most 30 variables. " +
        "`form` shows which variables matter; the others can be made constants.");

    private static readonly Code Undefined = new(
        "kriging-undefined",
        "The limit state had no value at some of the points that kriging tried. The space nearer to such a point than to any other " +
        "counts as neither safe nor failed: it is in the upper end of the interval and not in the lower. If it is too likely, there is " +
        "no answer.");

    public static ResultWarning TooManyVariables(int count) =>
        OutOfScope.Warning(
            $"The limit state has {Words.Count(count)} variables, and kriging takes at most {Words.Count(KrigingSettings.MostVariables)}.");

    public static ResultWarning TooFewSamples(long least) =>
        OutOfScope.Warning(
            $"Kriging needs at least {Words.Count(least)} evaluations for this many variables, so none was made. Raise `samples`.");

    public static ResultWarning Contradicted(double pf, double checkPf) => Unsettled.Warning(
        $"The surrogate settled on {Words.Number(pf, 3)}, but `solve` on the formula itself gives " +
        $"{Words.Number(checkPf, 3)}. The limit state has a feature too small for so few points to show. Use `solve`.");

    public static ResultWarning NoValue() => Undefined.Warning("The limit state has no value.");

    public static ResultWarning SomeUndefined(Problem problem, Surrogate surrogate) =>
        Undefined.Warning(
            $"{WhereUndefined(problem, surrogate)} The interval allows for the surroundings of such points being safe or failed.");

    public static ResultWarning WhyStopped(LearningEnd end, Problem problem, ActiveLearning learning, ConvergencePoint? last)
    {
        if (last is not { } estimate)
            return Unsettled.Warning("It was interrupted before the first batch was done.");
        var spent = Words.Count(estimate.Samples, "evaluation");
        var soFar = $"The surrogate puts pf at {Words.Number(estimate.Pf, 3)}, between {Words.Number(estimate.Ci95.Low, 3)} and " +
            $"{Words.Number(estimate.Ci95.High, 3)}, which is not to be relied on.";
        return end switch
        {
            LearningEnd.Undefined =>
                Undefined.Warning($"{WhereUndefined(problem, learning.Surrogate)} That leaves too much unknown to give a pf."),
            LearningEnd.NothingFound => Unsettled.Warning(
                $"No {(estimate.Pf < 0.5 ? "failure" : "safe point")} was found in {spent}, out to nine standard deviations, and the " +
                "surrogate expects none. So few points cannot show that there is none."),
            LearningEnd.Unmeasurable => Unsettled.Warning(
                $"After {spent}, sampling cannot measure the surrogate's failure region to the c.o.v. asked for. {soFar}"),
            LearningEnd.Interrupted => Unsettled.Warning($"It was interrupted after {spent}. {soFar}"),
            _ => Unsettled.Warning($"The surrogate had not both settled and passed its checks after {spent}, the most allowed. {soFar}"),
        };
    }

    private static string WhereUndefined(Problem problem, Surrogate surrogate)
    {
        var points = surrogate.Points.Where((_, i) => double.IsNaN(surrogate.Values[i])).ToList();
        return points.Count == 0
            ? "A part of the limit state had no value at some points."
            : $"The limit state had no value at {Words.Count(points.Count)} of {Words.Count(surrogate.Points.Count, "point")}, the " +
                $"likeliest being {problem.DescribePoint(points.MinBy(Numerics.Vectors.Norm))}.";
    }
}
