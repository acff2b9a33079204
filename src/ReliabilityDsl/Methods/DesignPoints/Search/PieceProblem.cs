using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>A constraint that holds a point back, with its unit normal and the multiplier of that normal.</summary>
internal sealed record ActiveConstraint(int Index, double[] Normal, double Slope, double Multiplier);

/// <summary>Where the search of one piece ended. If it did not settle, the constraints are those that stood in its way.</summary>
internal sealed record PiecePoint(double[] Choices, double[] U, bool Settled, IReadOnlyList<ActiveConstraint> Active)
{
    public double Radius => Settled ? Norm(U) : double.PositiveInfinity;
}

/// <summary>
/// Minimises ½|u|² within one smooth piece by sequential quadratic programming. With one constraint the first step is HL-RF's.
/// Only constraints that a step has run into are linearised.
/// </summary>
internal sealed class PieceProblem(SearchState search, Pieces pieces, double[] choices)
{
    private const int MostSteps = 80;
    private const int MostConstraints = 400;

    private readonly SecantMemory memory = new();
    private readonly List<int> working = [];

    public PiecePoint Solve(double[] start)
    {
        var (u, values) = (start, Values(start));
        List<ActiveConstraint> active = [];
        Include(values);
        for (var count = 0; count < MostSteps && values.Take(pieces.GoalCount).All(double.IsFinite); count++)
        {
            var step = Subproblem(u, values, out active);
            if (step is null)
                break;
            var (length, radius) = (Norm(step), Norm(u));
            if (search.IsWithin(length, radius, stalled: count > MostSteps / 2))
                return new PiecePoint(choices, Plus(u, 1, step), true, active);
            if (Advance(u, values, step, active) is not var (next, nextValues))
                break;
            if (next != u)
                Learn(u, next, active);
            (u, values) = (next, nextValues);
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

        var (step, images) = (Scaled(-1, memory.Times(u)), rows.ConvertAll(row => memory.Times(row.Normal)));
        double[][] gram = [.. rows.Select(row => images.Select(image => Dot(row.Normal, image)).ToArray())];
        double[] violations = [.. rows.Select(row => (values[row.Index] / row.Slope) + Dot(row.Normal, step))];
        if (NonNegativeQuadratic.Solve(gram, violations) is not { } lambda)
            return null;
        active = [.. rows.Select((row, i) => row with { Multiplier = lambda[i] }).Where(row => row.Multiplier > 0)];
        for (var i = 0; i < rows.Count; i++)
            Accumulate(step, -lambda[i], images[i]);
        return lambda.All(multiplier => multiplier < 1e6) ? step : null;
    }

    // Backtracks on ½|u|² plus the weighted violations. A step that runs into a new constraint is planned again with it.
    private (double[] U, double[] Values)? Advance(double[] u, double[] values, double[] step, List<ActiveConstraint> active)
    {
        var (length, merit) = (Norm(step), Merit(u, values));
        for (var fraction = Math.Min(1, Math.Max(4, Norm(u)) / length); fraction * length > 1e-13; fraction /= 2)
        {
            var trial = Plus(u, fraction, step);
            var trialValues = Values(trial);
            if (Include(trialValues))
                return (u, values);

            // A short full step is taken on trust: there the merit is at the mercy of curvature and rounding.
            var after = Merit(trial, trialValues);
            if (trialValues.Take(pieces.GoalCount).All(double.IsFinite) && (after < merit || (fraction == 1 && length < 0.02)))
                return (trial, trialValues);
        }

        return null;

        double Merit(double[] point, double[] at) =>
            (0.5 * Dot(point, point)) + active.Sum(row => 1.5 * row.Multiplier * Math.Max(0, at[row.Index] / row.Slope));
    }

    private void Learn(double[] from, double[] to, List<ActiveConstraint> active)
    {
        var step = Plus(to, -1, from);
        var change = Plus(LagrangianGradient(to, active), -1, LagrangianGradient(from, active));

        // Powell's damping, towards the identity, keeps the estimate positive definite.
        var curvature = Dot(step, change) / Dot(step, step);
        if (double.IsFinite(curvature))
            memory.Add(step, curvature < 0.05 ? Plus(step, 0.95 / (1 - curvature), Plus(change, -1, step)) : change);
    }
}
