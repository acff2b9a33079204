using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Matrices;

/// <summary>Intervals that hold the solutions and the eigenvalues of every matrix whose entries lie within their own.</summary>
/// <remarks>
/// Both solve the matrix of midpoints in plain arithmetic, and then bound the distance from it in interval arithmetic. Entries are taken
/// to vary on their own, which for an assembled matrix overstates the range the more, the larger it is.
/// </remarks>
internal static class MatrixEnclosures
{
    // Larger matrices give bounds only on boxes too small to be of use, at a cost of n³ for each.
    private const int LargestSize = 8;

    // Entries are widened by this share, which covers the rounding of the solvers that sampling uses.
    private const double BackwardError = 1e-13;

    // The error bound must map into itself with this factor to spare. No matrix in the box is then more than about a thousand times
    // worse conditioned than the midpoint, so with the limit on that, none counts as singular.
    private const double Contraction = 1.001;
    private const double LargestCondition = PivotingSolver.LargestCondition / 1e5;

    // Stands in for an error of 0, so that the inequalities can be strict.
    private const double Tiny = 1e-290;

    private static readonly Enclosure Zero = Enclosure.Point(0);

    // Unlike Unknown, this says that a smaller box may do better.
    private static readonly Enclosure TooWide = Enclosure.Line with { MayBeUndefined = true };

    /// <summary>
    /// With R near K⁻¹ and x̃ near x, the error d = x − x̃ satisfies d = R·(f − K·x̃) + (I − R·K)·d. If some e &gt; 0 has
    /// |R·(f − K·x̃)| + |I − R·K|·e &lt; e, then every K is regular and |d| ≤ e.
    /// </summary>
    public static void OfSolution(SparsePattern pattern, ReadOnlySpan<Enclosure> arguments, Span<Enclosure> results)
    {
        results.Fill(pattern.Size > LargestSize ? Enclosure.Unknown : TooWide);
        if (pattern.Size > LargestSize || Midpoints(arguments) is not { } midpoints)
            return;
        if (PivotingSolver.Of(pattern, midpoints) is not { Condition: <= LargestCondition } solver)
            return;
        var all = Enumerable.Range(0, pattern.Size).ToArray();
        var centre = solver.Solve(midpoints.AsSpan(pattern.Count));
        var inverse = Transposed(Array.ConvertAll(all, j => solver.Solve([.. all.Select(i => i == j ? 1.0 : 0)])));
        var k = Widened(pattern, arguments);
        var f = arguments[pattern.Count..].ToArray();
        var residual = Array.ConvertAll(all, i => f[i].Widened(BackwardError) - Dot(centre, k[i]));
        var offset = Array.ConvertAll(inverse, row => Dot(row, residual).Magnitude.High + Tiny);
        var columns = Transposed(k);
        var gain = Array.ConvertAll(all, i => Array.ConvertAll(all, j => (Identity(i, j) - Dot(inverse[i], columns[j])).Magnitude.High));
        if (ErrorBound(offset, gain) is not { } bound)
            return;
        foreach (var i in all)
            results[i] = Enclosure.Point(centre[i]) + new Enclosure(-bound[i], bound[i]);
    }

    /// <summary>
    /// In the modes V of the midpoint, Vᵀ·K·V is within δ of the diagonal of its eigenvalues λ̃, and Vᵀ·M·V within μ of I, in norm.
    /// By the minimax principle each λ then lies in (λ̃ ± δ)/(1 ± μ). Every matrix must be symmetric.
    /// </summary>
    public static void OfEigenvalues(EigenProblem problem, ReadOnlySpan<Enclosure> arguments, Span<Enclosure> results)
    {
        var n = problem.Size;
        if (n > LargestSize)
            return;
        results[..n].Fill(TooWide);
        if (Midpoints(arguments) is not { } midpoints)
            return;
        var centre = new double[n * (n + 1)];
        problem.WithModes.Evaluate(midpoints, centre);
        if (!PivotingSolver.AreFinite(centre))
            return;
        double[][] modes = [.. centre.Chunk(n).Skip(1)];
        var mass = problem.Mass is null
            ? [.. modes.Select((_, i) => modes.Select((_, j) => Identity(i, j)).ToArray())]
            : Widened(problem.Mass, arguments[problem.Stiffness.Count..]);
        var delta = DistanceFromDiagonal(Widened(problem.Stiffness, arguments), modes, i => centre[i]);
        var mu = DistanceFromDiagonal(mass, modes, _ => 1);

        // Σ M[k, k]·v[k]² over all modes is the trace of the inverse of M scaled to a unit diagonal, which bounds its pivots from below.
        var trace = modes.Sum(mode => mode.Select((component, k) => component * component * mass[k][k].High).Sum());
        if (!(mu * Contraction < 1 && trace < LargestCondition / 10 && double.IsFinite(delta)))
            return;
        for (var i = 0; i < n; i++)
            results[i] = (Enclosure.Point(centre[i]) + new Enclosure(-delta, delta)) / (Enclosure.Point(1) + new Enclosure(-mu, mu));
    }

    // The e of e = Contraction·(offset + gain·e), once it is checked.
    private static double[]? ErrorBound(double[] offset, double[][] gain)
    {
        var n = offset.Length;
        var places = Enumerable.Range(0, n * n).ToArray();
        var dense = new SparsePattern(n, Array.ConvertAll(places, place => place / n), Array.ConvertAll(places, place => place % n));
        double[] entries = [.. dense.Rows.Zip(dense.Columns, (i, j) => (i == j ? 1 / Contraction : 0) - gain[i][j])];
        if (PivotingSolver.Of(dense, entries)?.Solve(offset) is not { } bound || !PivotingSolver.AreFinite(bound))
            return null;
        var points = Array.ConvertAll(bound, Enclosure.Point);
        var holds = bound.Select((e, i) => e > 0 && (Enclosure.Point(offset[i]) + Dot(gain[i], points)).High < e);
        return holds.All(isTrue => isTrue) ? bound : null;
    }

    // The largest sum of a row of |Vᵀ·A·V − diagonal|, which for a symmetric matrix is at least its norm.
    private static double DistanceFromDiagonal(Enclosure[][] a, double[][] modes, Func<int, double> diagonal)
    {
        var distance = 0.0;
        for (var i = 0; i < modes.Length; i++)
        {
            var image = Array.ConvertAll(a, row => Dot(modes[i], row));
            var sum = Zero;
            for (var j = 0; j < modes.Length; j++)
                sum += (Dot(modes[j], image) - Enclosure.Point(i == j ? diagonal(i) : 0)).Magnitude;
            distance = Math.Max(distance, sum.High);
        }

        return distance;
    }

    private static double[]? Midpoints(ReadOnlySpan<Enclosure> arguments)
    {
        var all = arguments.ToArray();
        return Array.TrueForAll(all, entry => entry.IsBounded) ? Array.ConvertAll(all, entry => (entry.Low / 2) + (entry.High / 2)) : null;
    }

    private static Enclosure[][] Widened(SparsePattern pattern, ReadOnlySpan<Enclosure> entries) =>
        pattern.Dense(Array.ConvertAll(entries[..pattern.Count].ToArray(), entry => entry.Widened(BackwardError)), Zero);

    private static Enclosure Identity(int i, int j) => Enclosure.Point(i == j ? 1 : 0);

    private static T[][] Transposed<T>(T[][] square) => [.. square.Select((_, j) => Array.ConvertAll(square, row => row[j]))];

    private static Enclosure Dot(double[] weights, Enclosure[] terms)
    {
        var total = Zero;
        for (var i = 0; i < weights.Length; i++)
            total += Enclosure.Point(weights[i]) * terms[i];
        return total;
    }
}
