namespace ReliabilityDsl.Numerics;

/// <summary>Minimises ½λ·Mλ − b·λ over λ ≥ 0 for a positive semi-definite M, by block principal pivoting.</summary>
internal static class NonNegativeQuadratic
{
    // Makes M definite where constraints repeat each other. Contradictory constraints then show as enormous multipliers.
    private const double LeastPivot = 1e-13;

    // A constraint is violated only by more than this, which is above rounding.
    private const double Slack = 1e-11;

    // So many block exchanges may fail to reduce the number of wrong multipliers before they are exchanged singly.
    private const int BlockChances = 3;

    // The pivoting usually ends within a few rounds; this many, and so many more a constraint, mean that rounding has made it cycle.
    private const int MostRounds = 50;
    private const int RoundsPerConstraint = 5;

    /// <summary>The minimiser, or null if the pivoting does not end.</summary>
    public static double[]? Solve(double[][] matrix, double[] b)
    {
        var free = Array.ConvertAll(b, _ => true);
        var fewest = int.MaxValue;
        var chances = 0;
        for (var round = 0; round < MostRounds + (RoundsPerConstraint * b.Length); round++)
        {
            var lambda = SolveOn(free, matrix, b);
            var wrong = Enumerable.Range(0, b.Length)
                .Where(i => free[i] ? lambda[i] < 0 : Vectors.Dot(matrix[i], lambda) - b[i] < -Slack).ToList();
            if (wrong.Count == 0)
                return lambda;

            // Exchanging all of them at once is quick but can cycle; exchanging only the last cannot (Murty's rule).
            chances = wrong.Count < fewest ? BlockChances : chances - 1;
            fewest = Math.Min(fewest, wrong.Count);
            foreach (var i in chances > 0 ? wrong : wrong[^1..])
                free[i] = !free[i];
        }

        return null;
    }

    // Solves M·λ = b on the free rows and columns; the other multipliers are 0.
    private static double[] SolveOn(bool[] free, double[][] matrix, double[] b)
    {
        int[] rows = [.. Enumerable.Range(0, b.Length).Where(i => free[i])];
        var lower = new double[rows.Length][];
        for (var i = 0; i < rows.Length; i++)
        {
            lower[i] = new double[i + 1];
            for (var j = 0; j <= i; j++)
                lower[i][j] = matrix[rows[i]][rows[j]];
        }

        var solution = Cholesky.Regularised(lower, LeastPivot).Solve(Array.ConvertAll(rows, row => b[row]));
        var lambda = new double[b.Length];
        for (var i = 0; i < rows.Length; i++)
            lambda[rows[i]] = solution[i];
        return lambda;
    }
}
