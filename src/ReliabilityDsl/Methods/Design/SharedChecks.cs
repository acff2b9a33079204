using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.Design;

/// <summary>A point of a sweep at which FORM ran with all its checks, and found nothing to doubt.</summary>
/// <param name="Values">The constants.</param>
/// <param name="Result">What FORM gave.</param>
internal sealed record Anchor(double[] Values, FormResult Result)
{
    public DesignPoint Point => Result.Point!;

    public Problem Problem => Result.PointProblem!;
}

/// <summary>
/// Lets FORM's checks at two values of a constant stand for the values between them, which then get the search alone. That needs a
/// reason why no failure region can come and go between the two: <see cref="Nesting"/> or <see cref="NearbyLaws"/>.
/// Any thread may use it.
/// </summary>
/// <param name="problemAt">Binds the subject at values of the constants; it throws a script error where they are wrong.</param>
/// <param name="symbolic">Binds it with the constants left open, or gives null if it cannot be bound so.</param>
internal sealed class SharedChecks(Func<IReadOnlyList<double>, Problem> problemAt, Func<Problem?> symbolic)
{
    // The ends' β may differ by so much, which bounds how much nearer than its design point a point between them could fail.
    private const double WidestGap = 0.1;

    private readonly Lazy<Trace?> trace = new(() => Trace.Of(symbolic()));

    /// <summary>Binds the subject with the constants left open, which would otherwise be done when it is first needed.</summary>
    public void Prepare() => _ = trace.Value;

    /// <summary>Null unless the result is FORM's, is beyond doubt, and is just what the search alone gives.</summary>
    public static Anchor? AnchorAt(double[] values, AnalysisResult result) =>
        result is FormResult full && ParametricForm.IsPlain(full) && ParametricForm.AreSame(Search(full.PointProblem!), full)
            ? new Anchor(values, full)
            : null;

    /// <summary>Whether two anchors are so alike that the sample of each bears out the other's pf.</summary>
    public static bool AreNeighbours(Anchor a, Anchor b) =>
        Math.Abs(a.Point.Beta - b.Point.Beta) <= WidestGap
        && a.Problem.Names.SequenceEqual(b.Problem.Names)
        && Vectors.Distance(a.Point.U, b.Point.U) <= DesignPointSurvey.SamePoint
        && !SampleComparison.IsContradicted(a.Result with { Sampled = b.Result.Sampled })
        && !SampleComparison.IsContradicted(b.Result with { Sampled = a.Result.Sampled });

    /// <summary>
    /// FORM between two neighbours whose failure domains are proved nested, on a G that takes the constants at run time. That G is
    /// trusted only if it gives at both what binding the script gave. Null if any of this fails.
    /// </summary>
    /// <param name="low">The anchor with the smaller first constant.</param>
    /// <param name="high">The other.</param>
    public Func<double[], FormResult?>? ByNesting(Anchor low, Anchor high)
    {
        if (trace.Value is not var (form, nesting))
            return null;
        if (!form.Reproduces(low.Values, low.Result) || !form.Reproduces(high.Values, high.Result))
            return null;
        var sign = high.Point.Beta >= low.Point.Beta ? 1 : -1;
        var farthest = Math.Max(Math.Abs(low.Point.Beta), Math.Abs(high.Point.Beta));
        return nesting.Holds(low.Values, high.Values[0], sign, farthest)
            ? values => IfBetween(form.At(values), low, high, form.Problem.IsPlane)
            : null;
    }

    /// <summary>FORM between two neighbours with the same g and nearby laws, binding the script at each value; else null.</summary>
    public Func<double[], FormResult?>? ByNearbyLaws(Anchor low, Anchor high)
    {
        var beta = low.Point.Beta;
        return NearbyLaws.Hold(low.Problem, high.Problem, beta) ? At : null;

        FormResult? At(double[] values) => Bound(values) is { } problem && NearbyLaws.Hold(problem, low.Problem, beta)
            ? IfBetween(Search(problem), low, high, problem.LimitState.Nodes.All(Mode.IsLinearStep))
            : null;
    }

    private static FormResult? Search(Problem problem) =>
        DesignPointSearch.Straight(problem.LimitState, start: null) is { UndefinedAt: null } point
            ? Form.AtPoint(problem, point, problem.ToPhysical(point.U))
            : null;

    // More iterations than at either end might be more than the script allows. A plane has one design point, which is the nearest.
    private static FormResult? IfBetween(FormResult? result, Anchor low, Anchor high, bool isPlane)
    {
        if (result?.Point is not { } point)
            return null;
        var isBetween = point.Beta >= Math.Min(low.Point.Beta, high.Point.Beta) - ParametricForm.Rounding
            && point.Beta <= Math.Max(low.Point.Beta, high.Point.Beta) + ParametricForm.Rounding
            && Vectors.Distance(point.U, low.Point.U) <= DesignPointSurvey.SamePoint
            && point.Iterations <= Math.Max(low.Point.Iterations, high.Point.Iterations);
        return !isBetween ? null : isPlane && low.Point.IsNearest ? result with { IsNearest = true } : result;
    }

    // The full method then meets the same error, and words it.
    private Problem? Bound(double[] values)
    {
        try
        {
            return problemAt(values);
        }
        catch (ScriptException)
        {
            return null;
        }
    }

    private sealed record Trace(ParametricForm Form, Nesting Nesting)
    {
        public static Trace? Of(Problem? symbolic) =>
            symbolic is not null && Nesting.Of(symbolic) is { } nesting && ParametricForm.Of(symbolic) is { } form
                ? new Trace(form, nesting)
                : null;
    }
}
