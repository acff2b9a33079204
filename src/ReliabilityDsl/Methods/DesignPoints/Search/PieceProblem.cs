using ReliabilityDsl.Numerics;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>A constraint that holds a point back, with its unit normal and the multiplier of that normal.</summary>
internal sealed record ActiveConstraint(int Index, double[] Normal, double Slope, double Multiplier);

/// <summary>Where the search of one piece ended. If not at a stationary point, the constraints are those that stood in its way.</summary>
internal sealed record PiecePoint(double[] Choices, double[] U, bool IsStationary, IReadOnlyList<ActiveConstraint> Active)
{
    public double Radius => IsStationary ? Norm(U) : double.PositiveInfinity;
}

/// <summary>
/// Minimises ½|u|² within one smooth piece by sequential quadratic programming. With one constraint the first step is HL-RF's.
/// Only constraints that a step has run into are linearised.
/// </summary>
internal sealed class PieceProblem(SearchState search, SmoothPieces pieces, double[] choices)
{
    // After half of these, the tolerance of a stalled search will do.
    private const int MostSteps = 80;

    // A step costs the cube of the number of constraints.
    private const int MostConstraints = 400;

    // A multiplier this large means that the linearised constraints contradict each other.
    private const double ConflictMultiplier = 1e6;

    // A step is no longer than this or |u|, and is given up once it is lost in rounding.
    private const double LongestStep = 4;
    private const double ShortestStep = 1e-13;

    // A full step shorter than this is taken on trust: there the merit is at the mercy of curvature and rounding.
    private const double TrustedStep = 0.02;

    // The penalty is exact if each violation weighs more than its multiplier.
    private const double PenaltyFactor = 1.5;

    // Powell's damping, towards the identity, keeps the curvature along a step above this and the estimate positive definite.
    private const double LeastCurvature = 0.05;

    private readonly LimitedMemoryBfgs inverseHessian = new();
    private readonly List<int> working = [];

    public PiecePoint Solve(double[] start)
    {
        var u = start;
        var values = Values(start);
        List<ActiveConstraint> active = [];
        Include(values);
        for (var count = 0; count < MostSteps && IsDefined(values); count++)
        {
            var step = Subproblem(u, values, out active);
            if (step is null)
                break;
            if (search.IsWithin(Norm(step), Norm(u), stalled: count > MostSteps / 2))
                return new PiecePoint(choices, Plus(u, 1, step), true, active);
            if (LineSearch(u, values, step, active) is not var (next, nextValues))
                break;
            if (next != u)
                UpdateHessian(u, next, active);
            u = next;
            values = nextValues;
        }

        return new PiecePoint(choices, u, false, active);
    }

    /// <summary>u + Σ λ·∇c/|∇c|, with the multipliers and slopes held.</summary>
    public double[] LagrangianGradient(double[] u, IReadOnlyList<ActiveConstraint> active)
    {
        var weights = new double[pieces.Count];
        foreach (var constraint in active)
            weights[constraint.Index] = constraint.Multiplier / constraint.Slope;
        search.Count();
        return Plus(u, 1, pieces.Gradient(u, choices, weights));
    }

    private double[] Values(double[] u)
    {
        search.Count();
        return pieces.Values(u, choices);
    }

    private bool IsDefined(double[] values) => values.Take(pieces.SurfaceCount).All(double.IsFinite);

    // Adds the violated constraints to the working set, and says whether any was new.
    private bool Include(double[] values)
    {
        var before = working.Count;
        working.AddRange(Enumerable.Range(0, values.Length).Where(k => values[k] >= 0 || k == 0).Except(working).ToList());
        return working.Count > before;
    }

    // The step d that minimises u·d + ½d·Bd subject to the linearised constraints, from the dual problem; null if they conflict.
    private double[]? Subproblem(double[] u, double[] values, out List<ActiveConstraint> active)
    {
        active = [];
        if (working.Count > MostConstraints)
            return null;
        var rows = new List<ActiveConstraint>();
        foreach (var k in working)
        {
            var gradient = pieces.Gradient(u, choices, Axis(pieces.Count, k));
            var slope = Norm(gradient);
            if (double.IsFinite(values[k] / slope) && double.IsFinite(slope))
                rows.Add(new ActiveConstraint(k, Divided(gradient, slope), slope, 0));
            else if (values[k] > 0)
                return null;
        }

        var step = Scaled(-1, inverseHessian.Times(u));
        var images = rows.ConvertAll(row => inverseHessian.Times(row.Normal));
        double[][] gram = [.. rows.Select(row => images.Select(image => Dot(row.Normal, image)).ToArray())];
        double[] violations = [.. rows.Select(row => (values[row.Index] / row.Slope) + Dot(row.Normal, step))];
        if (NonNegativeQuadratic.Solve(gram, violations) is not { } lambda)
            return null;
        active = [.. rows.Select((row, i) => row with { Multiplier = lambda[i] }).Where(row => row.Multiplier > 0)];
        for (var i = 0; i < rows.Count; i++)
            Accumulate(step, -lambda[i], images[i]);
        return lambda.All(multiplier => multiplier < ConflictMultiplier) ? step : null;
    }

    // Backtracks on ½|u|² plus the weighted violations. A step that runs into a new constraint is planned again with it.
    private (double[] U, double[] Values)? LineSearch(double[] u, double[] values, double[] step, List<ActiveConstraint> active)
    {
        var length = Norm(step);
        var merit = Merit(u, values);
        var longest = Math.Max(LongestStep, Norm(u));
        for (var fraction = Math.Min(1, longest / length); fraction * length > ShortestStep; fraction /= 2)
        {
            var trial = Plus(u, fraction, step);
            var trialValues = Values(trial);
            if (Include(trialValues))
                return (u, values);
            var isTrusted = fraction == 1 && length < TrustedStep;
            if (IsDefined(trialValues) && (isTrusted || Merit(trial, trialValues) < merit))
                return (trial, trialValues);
        }

        return null;

        double Merit(double[] point, double[] at) =>
            (0.5 * Dot(point, point)) + active.Sum(row => PenaltyFactor * row.Multiplier * Math.Max(0, at[row.Index] / row.Slope));
    }

    private void UpdateHessian(double[] from, double[] to, List<ActiveConstraint> active)
    {
        var step = Plus(to, -1, from);
        var change = Plus(LagrangianGradient(to, active), -1, LagrangianGradient(from, active));
        var curvature = Dot(step, change) / Dot(step, step);
        if (!double.IsFinite(curvature))
            return;
        if (curvature < LeastCurvature)
            change = Plus(step, (1 - LeastCurvature) / (1 - curvature), Plus(change, -1, step));
        inverseHessian.Add(step, change);
    }
}
