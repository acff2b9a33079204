using MathNet.Numerics.LinearAlgebra;

namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>The maximum of a log-likelihood, with the covariance that its curvature gives.</summary>
/// <remarks>
/// Newton's method on differences. Each step is taken in axes along which the last curvature was 1, so a unit is a standard error
/// whatever the scale of the data and however strongly the parameters are correlated.
/// </remarks>
internal sealed record LikelihoodPeak(double[] Point, double[] Variances)
{
    private const double Step = 0.02;

    // Newton's method takes far fewer where there is a maximum.
    private const int MostIterations = 80;

    /// <summary>Null if there is no maximum that can be reached from the start. The function may be minus infinity.</summary>
    /// <param name="logLikelihood">ln L.</param>
    /// <param name="start">Where to search from.</param>
    /// <param name="scales">Rough standard errors.</param>
    /// <param name="hasDiverged">Whether a point that the search has reached is on the way to a limit of the family.</param>
    public static LikelihoodPeak? Find(
        Func<double[], double> logLikelihood, double[] start, double[] scales, Func<double[], bool> hasDiverged)
    {
        var point = Vector<double>.Build.DenseOfArray(start);
        var axes = Matrix<double>.Build.DenseOfDiagonalArray(scales);
        var height = logLikelihood(start);
        for (var iteration = 0; iteration < MostIterations && double.IsFinite(height) && !hasDiverged([.. point]); iteration++)
        {
            var (gradient, curvature) = Differences(At, height, start.Length);
            if (!double.IsFinite(gradient.Sum() + curvature.RowSums().Sum()))
            {
                axes /= 4;
                continue;
            }

            var eigen = curvature.Evd(Symmetricity.Symmetric);
            var values = eigen.D.Diagonal();
            var turn = eigen.EigenVectors * Matrix<double>.Build.DenseOfDiagonalVector(
                values.Map(value => 1 / Math.Sqrt(Math.Max(Math.Abs(value), 0.01))));
            var move = turn.TransposeThisAndMultiply(gradient);
            axes *= turn;
            if (move.L2Norm() < 1e-4 && values.ForAll(value => value is > 0.9 and < 1.1))
                return new([.. move.L2Norm() < 1e-9 ? point : point + axes * move], [.. axes.TransposeAndMultiply(axes).Diagonal()]);
            for (var halving = 0; halving < 30; halving++, move /= 2)
            {
                // The last steps gain less than the rounding in ln L.
                if (At(move) is var reached && reached > height - 1e-14 * Math.Abs(height))
                {
                    point = point + axes * move;
                    height = reached;
                    break;
                }
            }
        }

        return null;

        double At(Vector<double> offset) => logLikelihood([.. point + axes * offset]);
    }

    // The gradient to fourth order, and minus the Hessian to second.
    private static (Vector<double>, Matrix<double>) Differences(Func<Vector<double>, double> f, double centre, int count)
    {
        var steps = Matrix<double>.Build.DenseDiagonal(count, Step).EnumerateColumns().ToArray();
        var gradient = Vector<double>.Build.Dense(count);
        var curvature = Matrix<double>.Build.Dense(count, count);
        for (var i = 0; i < count; i++)
        {
            var up = f(steps[i]);
            var down = f(-steps[i]);
            gradient[i] = (8 * (f(steps[i] / 2) - f(-steps[i] / 2)) - (up - down)) / (6 * Step);
            curvature[i, i] = (2 * centre - up - down) / (Step * Step);
            for (var j = 0; j < i; j++)
            {
                var diagonal = (2 * centre - f(steps[i] + steps[j]) - f(-steps[i] - steps[j])) / (Step * Step);
                curvature[i, j] = curvature[j, i] = (diagonal - curvature[i, i] - curvature[j, j]) / 2;
            }
        }

        return (gradient, curvature);
    }
}
