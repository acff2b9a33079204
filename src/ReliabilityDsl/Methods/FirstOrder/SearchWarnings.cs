using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>Why a search for the design point failed, and what to doubt in one that did not.</summary>
internal static class SearchWarnings
{
    /// <summary>Farther out than this, a point at which g is undefined has no bearing on any probability of interest.</summary>
    public const double TellingRadius = 8;

    private static readonly Code NoDesignPoint = new(
        "no-design-point",
        "FORM needs a point at which g passes through zero, and found none. With bounded variables failure may be impossible, " +
        "or certain. Otherwise check the sign of g (failure is g < 0) and the sizes of its terms.");

    private static readonly Code NotConverged = new(
        "form-not-converged",
        "The search did not end on the surface g = 0 at a point nearer to the origin than its neighbours, so FORM gives no number. " +
        "`solve` needs no design point.");

    private static readonly Code Undefined = new(
        "form-undefined",
        "g has no value for some values of the variables, as with the root or logarithm of a negative number. FORM counts those as " +
        "neither safe nor failed. Choose a distribution that cannot reach them (LogNormal, Truncated), or say with " +
        "`if` what happens there.");

    private static readonly Code Several = new(
        "several-design-points",
        "The structure can fail in more than one way, and FORM and SORM count only the likeliest. `solve` counts them all; so does " +
        "`form` if the ways are written as `series [g1; g2]`.");

    private static readonly Code Corner = new(
        "design-point-corner",
        "The design point lies where several parts of the failure boundary meet. β is its exact distance, but FORM puts a whole " +
        "half-space in place of a wedge, so Φ(−β) overstates the wedge's probability. `solve` gives pf.");

    private static readonly Code Sphere = new(
        "design-point-not-isolated",
        "The surface g = 0 curves round the origin, so that a whole arc of it is about as near as the design point. β is right as a " +
        "distance, but Φ(−β) understates the probability beyond it. `solve` gives pf.");

    private static readonly Code Thin = new(
        "thin-failure-region",
        "FORM takes everything beyond the design point to be on the far side of g = 0. Here that side is only a band or an island. " +
        "β is right as a distance; `solve` gives pf.");

    private static readonly Code Unchecked = new(
        "design-point-unchecked",
        "To save evaluations of an expensive model, FORM stops at the first point of the surface whose normal passes through the origin. " +
        "`sorm` also tests that it is a minimum of distance, and `kriging` looks at the whole space.");

    /// <summary>Whether a warning says only that the shape of the failure region may make pf wrong, which a sample can settle.</summary>
    public static bool IsOfShape(ResultWarning warning) => Array.Exists([Several, Corner, Sphere, Thin], code => code.Id == warning.Code);

    public static ResultWarning WhyFailed(Problem problem, DesignPoint point)
    {
        var fails = point.OriginValue < 0;
        return point.Failure switch
        {
            SearchFailure.NoVariables => NoDesignPoint.Warning(WithoutVariables(point.OriginValue)),
            SearchFailure.NoCrossing when point.UndefinedAt is { } u && Vectors.Norm(u) < TellingRadius => Undefined.Warning(
                $"g was {(fails ? "below" : "not below")} zero wherever it had a value, so there is no design point. {Cause(problem, u)}"),
            SearchFailure.NoCrossing => NoDesignPoint.Warning(fails
                ? "g was below zero at every point tried, far into the tails. Failure may be certain; `solve` can test that."
                : "g was not below zero at any point tried, far into the tails. Failure may be impossible; `solve` can put a bound on pf."),
            SearchFailure.Touches => NoDesignPoint.Warning($"g reaches zero at {Place(problem, point.U)}, but does not change sign there."),
            SearchFailure.Undefined => Undefined.Warning(
                "The search found no design point within the values for which g is defined. " +
                $"{Cause(problem, point.UndefinedAt ?? point.U)}"),
            SearchFailure.Discontinuous => NotConverged.Warning(
                $"g changes sign at {Place(problem, point.U)} without passing through zero: it has a pole or a jump there. Use `solve`."),
            SearchFailure.IterationLimit => NotConverged.Warning(
                $"The search had not converged after {Words.Count(point.Iterations, "iteration")}. Raise `maxIterations`, or use `solve`."),
            _ => NotConverged.Warning(
                $"The search stalled at {Place(problem, point.U)}, {Words.Number(Vectors.Norm(point.U), 4)} from the origin, and could " +
                "not show that to be a nearest point: g may be rough there, or too inexact for the `tolerance`. Use `solve`."),
        };
    }

    public static IEnumerable<ResultWarning> Doubts(Problem problem, DesignPoint point)
    {
        if (point.Shape == SurfaceShape.Corner)
            yield return Corner.Warning(
                $"The design point is on a corner of the failure region, so pf may be much {Lower(point.Beta >= 0)} than Φ(−β).");
        if (point.FollowsSphere)
            yield return Sphere.Warning(
                $"Points beside the design point are as near as it is, so pf may be much {Lower(point.Beta < 0)} than Φ(−β).");
        if (!point.IsCheckedMinimum && !SearchProfile.For(problem.LimitState).ChecksMinimum)
            yield return Unchecked.Warning(
                "To save evaluations, the design point was not tested for being a saddle, and no others were looked for.");
    }

    public static ResultWarning OtherPoints(Problem problem, DesignPoint nearest, IReadOnlyList<DesignPoint> others) => Several.Warning(
        (others.Count == 1
            ? "There is another design point,"
            : $"There are at least {Words.Count(others.Count)} other design points, the nearest") +
        $" with β = {Words.Number(others[0].Beta, 4)} at {Place(problem, others[0].U)}. This result leaves " +
        $"{(others.Count == 1 ? "it" : "them")} out, so pf is likely to be {Lower(nearest.Beta < 0)}. Use `solve`.");

    public static ResultWarning UndefinedNearby(Problem problem, double[] u) =>
        Undefined.Warning($"g has no value in a region that may be as likely as failure itself. {Cause(problem, u)}");

    public static ResultWarning EndsSoon(Problem problem, DesignPoint point, double[] u) => Thin.Warning(
        $"g changes sign again just beyond the design point, by {Place(problem, u)}, so pf may be much " +
        $"{Lower(point.Beta >= 0)} than Φ(−β).");

    // Among many variables, those farthest from their medians say where a point is.
    private static string Place(Problem problem, double[] u)
    {
        const int Named = 4;
        if (u.Length <= 2 * Named)
            return problem.DescribePoint(u);
        var x = problem.InOwnUnits(problem.ToPhysical(u));
        var z = problem.ToScores(u);
        var names = Enumerable.Range(0, u.Length).OrderByDescending(i => Math.Abs(z[i])).Take(Named).Select(i => problem.Names[i]);
        return string.Join(", ", names.Select(name => $"{name} = {Words.Number(x[name], 4)} {x.UnitOf(name)}".TrimEnd())) + ", …";
    }

    private static string Lower(bool lower) => lower ? "lower" : "higher";

    private static string WithoutVariables(double g) => "g depends on no random variable, so there is no design point. " + g switch
    {
        double.NaN => "It has no value.",
        < 0 => "Failure is certain.",
        _ => "Failure is impossible.",
    };

    private static string Cause(Problem problem, double[] u) =>
        $"At {Place(problem, u)} it meets {problem.LimitState.FindUndefined(u)?.ToString() ?? "an operation that has no value"}.";
}
