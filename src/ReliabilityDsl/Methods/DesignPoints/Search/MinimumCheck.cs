using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>
/// Tests that a stationary point is a minimum of distance: the Lagrangian's Hessian I + λ∇²G, whose eigenvalues on the tangent plane
/// are 1 + βκ, must be positive definite there.
/// </summary>
internal static class MinimumCheck
{
    /// <summary>An eigenvalue 1 + βκ below this is too near zero to say anything by itself.</summary>
    public const double Flat = 1e-3;

    // An eigenvalue below this is negative by more than the error of the differences.
    private const double Negative = -1e-5;

    // No point can be nearer than this by enough to matter.
    private const double AtOrigin = 1e-6;

    // Conjugate gradients stop after so many gradients of G, or when the residual's square is this share of a typical component's.
    private const int MostProducts = 80;
    private const double SolvedResidual = 1e-10;

    // The way from the origin to the point is cut into so many parts, to find an earlier crossing that a step went over.
    private const int PartsOfTheWay = 4;

    // The first angle from a saddle at which to try, in radians, and the factor by which it shrinks.
    private const double WidestAngle = 0.5;
    private const double AngleShrinkage = 3;

    /// <summary>A point on the far side that is nearer than the given one, if there is one beside it or on the way to it.</summary>
    public static (double[]? Nearer, bool FollowsSphere) Run(SearchState search, DesignPoint point)
    {
        if (Math.Abs(point.Beta) < AtOrigin)
            return (null, false);
        if (search.Profile.LooksForOtherPoints && OnTheWay(search, point.U) is { } earlier)
            return (earlier, false);
        if (point.Shape != SurfaceShape.Smooth || search.Dimension == 1)
            return (null, false);

        // The gradient in hand belongs to the last iterate, which is too far from u* to take differences from.
        var alpha = search.At(point.U, StepKind.Start) is { IsUsable: true } at ? at.Alpha : point.Alpha;
        if (FindLowCurvature(HessianTimes, [alpha], Flat) is not { } flat)
            return (null, false);
        var nearer = Beside(search, point.U, flat);
        if (nearer is null && FindLowCurvature(HessianTimes, [alpha], Negative) is { } falling)
            nearer = Beside(search, point.U, falling);
        return (nearer, FollowsSphere: nearer is null);

        // (I + λ∇²G)·v = v − β·∂α/∂v on the tangent plane. α, unlike ∇G, does not depend on how G is scaled.
        double[] HessianTimes(double[] v)
        {
            var step = search.Profile.CurvatureStep;
            var moved = search.At(Plus(point.U, step, v), StepKind.Start);
            var turn = Plus(moved.Alpha, -1, alpha);
            return Plus(v, -point.Beta / step, turn);
        }
    }

    /// <summary>
    /// A unit vector v at right angles to the orthonormal <paramref name="normals"/> with v·Av below <paramref name="least"/>, or null.
    /// Conjugate gradients on A − least·I cannot shrink a generic residual without meeting such a direction if there is one.
    /// </summary>
    public static double[]? FindLowCurvature(Func<double[], double[]> product, IReadOnlyList<double[]> normals, double least)
    {
        var dimension = normals[0].Length;
        var mostProducts = Math.Min(MostProducts, dimension - normals.Count);
        var residual = Project(Generic(dimension, 0));
        var direction = residual;
        var squares = Dot(residual, residual);
        for (var i = 0; i < mostProducts && squares > SolvedResidual / dimension; i++)
        {
            var length = Norm(direction);
            var unit = Divided(direction, length);
            var image = Plus(Project(product(unit)), -least, unit);
            var curvature = Dot(unit, image);
            if (double.IsNaN(curvature))
                return null;
            if (curvature <= 0)
                return unit;
            residual = Plus(residual, -squares / (length * curvature), image);
            var nextSquares = Dot(residual, residual);
            direction = Plus(residual, nextSquares / squares, direction);
            squares = nextSquares;
        }

        return null;

        double[] Project(double[] vector)
        {
            foreach (var normal in normals)
                vector = Across(vector, normal);
            return vector;
        }
    }

    private static double[]? OnTheWay(SearchState search, double[] end)
    {
        for (var i = 1; i < PartsOfTheWay; i++)
        {
            var u = Scaled((double)i / PartsOfTheWay, end);
            if (search.IsOnFarSide(search.Value(u)))
                return u;
        }

        return null;
    }

    // Tries the sphere just inside the point, along a direction in which the surface bends towards the origin.
    private static double[]? Beside(SearchState search, double[] u, double[] direction)
    {
        var radius = Norm(u);
        var innerRadius = radius * (1 - search.Profile.SaddleGain);
        for (var angle = WidestAngle; angle > search.Profile.SmallestSaddleAngle; angle /= AngleShrinkage)
        {
            for (var sign = 1; sign >= -1; sign -= 2)
            {
                var ray = Normalised(Plus(u, sign * angle * radius, direction));
                var trial = Scaled(innerRadius, ray);
                if (search.IsOnFarSide(search.Value(trial)))
                    return trial;
            }
        }

        return null;
    }
}
