using ReliabilityDsl.Model;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>
/// The importance vector, which says how each variable itself acts at a design point:
/// γ = −(∂G/∂z)/|∇G|, where z are the variables' own normal scores.
/// For independent variables γ is α. For dependent ones α mixes them in the order of declaration, and γ does not.
/// </summary>
internal static class ImportanceVector
{
    // Below this pivot of the correlations' Cholesky factor, solving for γ would magnify the error in α too much.
    private const double LeastPivot = 1e-4;

    // Directions whose cosine is nearer 1 than this are the same, but for the search's tolerance.
    private const double Misalignment = 1e-4;

    /// <summary>γ, or α in its place where γ cannot be had.</summary>
    public static double[] Of(Problem problem, DesignPoint point) => Exact(problem, point) ?? point.Alpha;

    /// <summary>γ; null under a copula or a nearly perfect correlation, if g has no slope of its own at the point.</summary>
    public static double[]? Exact(Problem problem, DesignPoint point) =>
        NeedsOnlyAlpha(problem) ? Unmixed(problem, point.Alpha) : Direct(problem, point);

    /// <summary>Whether γ follows from α and the correlations, with no further evaluation.</summary>
    public static bool NeedsOnlyAlpha(Problem problem) => !problem.Space.Links.Any(link => link is CopulaLink)
        && problem.Space.Groups.All(group => group.Factor!.LeastDiagonal > LeastPivot);

    /// <summary>γ², scaled to sum to 1.</summary>
    public static double[] Shares(double[] gamma) => Array.ConvertAll(Vectors.Normalised(gamma), entry => entry * entry);

    // z = L·u, so Lᵀγ = α.
    private static double[] Unmixed(Problem problem, double[] alpha)
    {
        if (problem.Space.Groups.Count == 0)
            return alpha;
        var gamma = (double[])alpha.Clone();
        var positions = problem.LimitState.Derived.Get(() => Positions(problem));
        foreach (var group in problem.Space.Groups)
        {
            var factor = group.Factor!;
            var places = new int[factor.Size];
            for (var i = 0; i < places.Length; i++)
                places[i] = positions[group.Variables[i]];
            for (var i = factor.Size - 1; i >= 0; i--)
            {
                var entry = gamma[places[i]] /= factor.Diagonal(i);
                var row = factor.BeforeDiagonal(i);
                for (var j = 0; j < i; j++)
                    gamma[places[j]] -= row[j] * entry;
            }
        }

        return gamma;
    }

    /// <summary>Each variable's coordinate.</summary>
    public static Dictionary<RandomVariable, int> Positions(Problem problem)
    {
        var positions = new Dictionary<RandomVariable, int>(problem.Dimension);
        for (var i = 0; i < problem.Dimension; i++)
            positions[problem.Variables[i]] = i;
        return positions;
    }

    // Without its links the problem's coordinates are the scores themselves.
    private static double[]? Direct(Problem problem, DesignPoint point)
    {
        var named = StandardSpace.NamedIn([problem.Subject.Node]).Union(problem.Variables);
        var unlinked = new Problem(problem.Quantities, [], named.ToDictionary(variable => variable, problem.LawOf));
        if (unlinked.Dimension != problem.Dimension || point.Shape != SurfaceShape.Smooth)
            return null;

        // The search may have been of another G with the same sign, whose slope has another size.
        var inU = point.Gradient;
        if (point.IsOfRewrittenG)
        {
            inU = new double[problem.Dimension];
            problem.LimitState.Gradient(point.U, inU);
            if (!(-Vectors.Dot(inU, point.Alpha) > (1 - Misalignment) * Vectors.Norm(inU)))
                return null;
        }

        var inScores = new double[problem.Dimension];
        unlinked.LimitState.Gradient(problem.ToScores(point.U), inScores);
        var gamma = Vectors.Divided(inScores, -Vectors.Norm(inU));
        return Vectors.Norm(gamma) is > 0 and < double.PositiveInfinity ? gamma : null;
    }
}
