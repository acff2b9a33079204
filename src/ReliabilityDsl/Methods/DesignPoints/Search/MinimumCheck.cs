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

    private const int MostProducts = 80;
    private const int PointsOnTheWay = 4;

    /// <summary>A point beyond the surface that is nearer than the given one, if there is one beside it or on the way to it.</summary>
    public static (double[]? Nearer, bool FollowsSphere) Run(SearchState search, DesignPoint point)
    {
        var radius = Math.Abs(point.Beta);
        if (radius < 1e-6)
            return (null, false);
        for (var i = 1; i < PointsOnTheWay && !search.IsExpensive; i++)
        {
            var u = Scaled((double)i / PointsOnTheWay, point.U);
            if (search.IsBeyond(search.Value(u)))
                return (u, false);
        }

        if (point.Shape != SurfaceShape.Smooth || search.Dimension == 1)
            return (null, false);

        // The gradient in hand belongs to the last iterate, which is too far from u* to take differences from.
        var centre = search.At(point.U, StepKind.Start) is { IsUsable: true } at ? at.Alpha : point.Alpha;
        var step = search.IsExpensive ? 0.2 : 1e-6;
        if (FindBend(Product, [centre], Flat) is not { } flat)
            return (null, false);
        var nearer = Beside(search, point.U, flat)
            ?? (FindBend(Product, [centre], -1e-5) is { } falling ? Beside(search, point.U, falling) : null);
        return (nearer, nearer is null);

        // (I + λ∇²G)·v = v − β·∂α/∂v on the tangent plane. α, unlike ∇G, does not depend on how G is scaled.
        double[] Product(double[] v) =>
            Plus(v, -point.Beta / step, Plus(search.At(Plus(point.U, step, v), StepKind.Start).Alpha, -1, centre));
    }

    /// <summary>
    /// A unit vector v at right angles to the orthonormal <paramref name="normals"/> with v·Av below <paramref name="least"/>, or null.
    /// Conjugate gradients on A − least·I cannot shrink a generic residual without meeting such a direction if there is one.
    /// </summary>
    public static double[]? FindBend(Func<double[], double[]> product, IReadOnlyList<double[]> normals, double least)
    {
        var dimension = normals[0].Length;
        var residual = Project(Generic(dimension, 0));
        var (direction, squares) = (residual, Dot(residual, residual));
        for (var i = 0; i < Math.Min(MostProducts, dimension - normals.Count) && squares > 1e-10 / dimension; i++)
        {
            var length = Norm(direction);
            var unit = Divided(direction, length);
            var image = Plus(Project(product(unit)), -least, unit);
            var curvature = Dot(unit, image);
            if (!(curvature > 0))
                return curvature <= 0 ? unit : null;
            residual = Plus(residual, -squares / (length * curvature), image);
            var next = Dot(residual, residual);
            (direction, squares) = (Plus(residual, next / squares, direction), next);
        }

        return null;

        double[] Project(double[] vector)
        {
            foreach (var normal in normals)
                vector = Across(vector, normal);
            return vector;
        }
    }

    // Tries the sphere just inside the point, along a direction in which the surface bends towards the origin.
    private static double[]? Beside(SearchState search, double[] u, double[] direction)
    {
        var radius = Norm(u);
        for (var angle = 0.5; angle > (search.IsExpensive ? 0.1 : 1e-4); angle /= 3)
        {
            for (var sign = 1; sign >= -1; sign -= 2)
            {
                var trial = Scaled(
                    radius * (1 - (search.IsExpensive ? 1e-3 : 1e-10)), Normalised(Plus(u, sign * angle * radius, direction)));
                if (search.IsBeyond(search.Value(trial)))
                    return trial;
            }
        }

        return null;
    }
}
