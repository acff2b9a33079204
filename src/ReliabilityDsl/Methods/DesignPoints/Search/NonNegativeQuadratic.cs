using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.DesignPoints;

/// <summary>Minimises ½λ·Mλ − b·λ over λ ≥ 0 for a positive semi-definite M, by block principal pivoting.</summary>
internal static class NonNegativeQuadratic
{
    // Makes M definite where constraints repeat each other. Contradictory constraints then show as enormous multipliers.
    private const double LeastPivot = 1e-13;

    /// <summary>The minimiser, or null if the pivoting does not end.</summary>
    public static double[]? Solve(double[][] matrix, double[] b)
    {
        var free = Array.ConvertAll(b, _ => true);
        var (fewest, chances) = (int.MaxValue, 0);
        for (var round = 0; round < 50 + (5 * b.Length); round++)
        {
            var lambda = SolveOn(free, matrix, b);
            var wrong = Enumerable.Range(0, b.Length)
                .Where(i => free[i] ? lambda[i] < 0 : Vectors.Dot(matrix[i], lambda) - b[i] < -1e-11).ToList();
            if (wrong.Count == 0)
                return lambda;

            // Exchanging all of them at once is quick but can cycle; exchanging only the last cannot (Murty's rule).
            (fewest, chances) = wrong.Count < fewest ? (wrong.Count, 3) : (fewest, chances - 1);
            foreach (var i in chances > 0 ? wrong : wrong[^1..])
                free[i] = !free[i];
        }

        return null;
    }

    // Cholesky on the free rows and columns.
    private static double[] SolveOn(bool[] free, double[][] matrix, double[] b)
    {
        int[] rows = [.. Enumerable.Range(0, b.Length).Where(i => free[i])];
        var (factor, y, lambda) = (new double[rows.Length][], new double[rows.Length], new double[b.Length]);
        for (var i = 0; i < rows.Length; i++)
        {
            var row = factor[i] = new double[i + 1];
            for (var j = 0; j <= i; j++)
            {
                var rest = matrix[rows[i]][rows[j]] - Vectors.Dot(factor[j], row);
                row[j] = j < i ? rest / factor[j][j] : Math.Sqrt(Math.Max(rest, LeastPivot * matrix[rows[i]][rows[i]]));
            }

            y[i] = (b[rows[i]] - Vectors.Dot(row, y)) / row[i];
        }

        for (var i = rows.Length - 1; i >= 0; i--)
        {
            lambda[rows[i]] = y[i] / factor[i][i];
            for (var j = 0; j < i; j++)
                y[j] -= factor[i][j] * lambda[rows[i]];
        }

        return lambda;
    }
}
