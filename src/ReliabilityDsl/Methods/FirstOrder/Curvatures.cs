using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Numerics.Vectors;

namespace ReliabilityDsl.Methods.FirstOrder;

/// <summary>The principal curvatures of the surface G = 0: the eigenvalues of ∇²G/|∇G| on its tangent plane.</summary>
internal static class Curvatures
{
    /// <summary>The most coordinates in which the surface may be curved, as the eigenvalues cost their number cubed.</summary>
    public const int MostCurved = 1_000;

    /// <summary>The n − 1 curvatures, rising, with NaN if the Hessian has no value; null if too many coordinates are curved.</summary>
    public static double[]? At(LimitState limitState, DesignPoint point, CancellationToken cancellation)
    {
        var n = point.U.Length;
        var slope = Norm(point.Gradient);
        if (n == 1)
            return [];
        var curved = CurvedCoordinates(limitState, point);
        if (curved.Length > MostCurved)
            return null;

        // The coordinates in which G is linear act as one, along their part of α.
        var rest = Norm([.. Enumerable.Range(0, n).Except(curved).Select(i => point.Alpha[i])]);
        double[] alpha = [.. curved.Select(i => point.Alpha[i]), .. curved.Length < n ? [rest] : Array.Empty<double>()];
        var hessian = new double[alpha.Length][];
        hessian[^1] = new double[alpha.Length];
        for (var row = 0; row < curved.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var column = HessianTimes(limitState, point, Axis(n, curved[row]));
            hessian[row] = [.. Enumerable.Range(0, alpha.Length).Select(j => j < curved.Length ? column[curved[j]] / slope : 0)];
        }

        if (!hessian.All(row => row.All(double.IsFinite)))
            return [double.NaN];
        return [.. TangentEigenvalues(hessian, alpha).Concat(Enumerable.Repeat(0.0, n - alpha.Length)).Order()];
    }

    // A row of the Hessian is zero if it takes a generic vector to zero.
    private static int[] CurvedCoordinates(LimitState limitState, DesignPoint point)
    {
        var image = HessianTimes(limitState, point, Generic(point.U.Length, 0));
        return [.. Enumerable.Range(0, image.Length).Where(i => image[i] != 0)];
    }

    private static double[] HessianTimes(LimitState limitState, DesignPoint point, double[] vector)
    {
        var product = new double[vector.Length];
        limitState.HessianTimes(point.U, vector, product);
        return product;
    }

    // The reflection Q = I − 2wwᵀ takes α to the last axis, so the other rows and columns of QHQ belong to the tangent plane.
    private static IEnumerable<double> TangentEigenvalues(double[][] hessian, double[] alpha)
    {
        var size = alpha.Length - 1;
        if (size == 0)
            return [];
        var w = Normalised(Plus(alpha, alpha[^1] < 0 ? -1 : 1, Axis(alpha.Length, size)));
        var hw = Array.ConvertAll(hessian, row => Dot(row, w));
        var whw = Dot(w, hw);
        var tangent = DenseMatrix.Create(size, size, (i, j) =>
            ((hessian[i][j] + hessian[j][i]) / 2) - (2 * ((w[i] * hw[j]) + (hw[i] * w[j]))) + (4 * whw * (w[i] * w[j])));
        return size == 1 ? [tangent[0, 0]] : tangent.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real);
    }
}
