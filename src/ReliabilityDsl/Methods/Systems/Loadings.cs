using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Systems;

/// <summary>
/// Finds the few common causes that explain the correlations of many modes: a vector λᵢ for each mode, with ρᵢⱼ = λᵢ·λⱼ for i ≠ j.
/// </summary>
/// <remarks>
/// The matrix of the λᵢ·λⱼ has the rank r of the causes, but its diagonal is unknown. Gaussian elimination with pivots off the diagonal
/// ends after r steps, and gives the diagonal of every mode that was in no pivot. Cholesky's method on those modes then gives λ.
/// </remarks>
internal static class Loadings
{
    // A correlation is explained if this little is left of it. One cause is integrated to eight digits, and several to five.
    private const double LeftByOneCause = 1e-10;
    private const double LeftBySeveral = 1e-7;

    // The principal axes need not be exact: they only save points in the integral.
    private const int Sweeps = 3;

    /// <summary>For each cause, its loading in each mode, the weightiest cause first; null if there are no such causes.</summary>
    /// <param name="correlations">The lower triangle, by rows.</param>
    /// <param name="mostCauses">How many to look for.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static List<double[]>? Of(double[][] correlations, int mostCauses, CancellationToken cancellation)
    {
        var count = correlations.Length;
        var isPivot = new bool[count];
        var lefts = new List<double[]>();
        var rights = new List<double[]>();
        var pivots = new List<Pair>();
        while (Largest(correlations, lefts, rights, isPivot) is var pivot && pivot.Size > Negligible(pivots.Count))
        {
            cancellation.ThrowIfCancellationRequested();
            if (pivots.Count == mostCauses)
                return null;
            var column = Rest(correlations, lefts, rights, pivot.Column);
            var row = Rest(correlations, rights, lefts, pivot.Row);
            lefts.Add(Vectors.Divided(column, column[pivot.Row]));
            rights.Add(row);
            pivots.Add(pivot);
            isPivot[pivot.Row] = isPivot[pivot.Column] = true;
        }

        // |λᵢ|², less the part of the causes found so far.
        var shared = new double[count];
        for (var i = 0; i < count; i++)
            shared[i] = isPivot[i] ? 0 : Explained(lefts, rights, i, i);
        var causes = Principal(Factored(correlations, shared, pivots));
        return Largest(correlations, causes, causes, new bool[count]).Size <= Negligible(causes.Count) ? causes : null;
    }

    private static double Negligible(int causes) => causes <= 1 ? LeftByOneCause : LeftBySeveral;

    private static List<double[]> Factored(double[][] correlations, double[] shared, List<Pair> pivots)
    {
        var causes = new List<double[]>();
        while (causes.Count < pivots.Count)
        {
            var leader = 0;
            for (var i = 1; i < shared.Length; i++)
                leader = shared[i] > shared[leader] ? i : leader;

            // A cause of just two modes is shared between them equally.
            var variance = shared[leader];
            if (variance <= LeftByOneCause)
            {
                var pair = Largest(correlations, causes, causes, new bool[shared.Length]);
                leader = pair.Row;
                variance = pair.Size;
            }

            if (!(variance > LeftByOneCause))
                break;
            var cause = Vectors.Divided(Rest(correlations, causes, causes, leader), Math.Sqrt(variance));
            cause[leader] = Math.Sqrt(variance);
            for (var i = 0; i < shared.Length; i++)
                shared[i] -= cause[i] * cause[i];
            causes.Add(cause);
        }

        return causes;
    }

    // The same causes turned to their principal axes, by Jacobi's rotations of two at a time.
    private static List<double[]> Principal(List<double[]> causes)
    {
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            for (var k = 0; k < causes.Count; k++)
            {
                for (var l = k + 1; l < causes.Count; l++)
                {
                    var a = causes[k];
                    var b = causes[l];
                    var angle = Math.Atan2(2 * Vectors.Dot(a, b), Vectors.Dot(a, a) - Vectors.Dot(b, b)) / 2;
                    causes[k] = Vectors.Plus(Vectors.Scaled(Math.Cos(angle), a), Math.Sin(angle), b);
                    causes[l] = Vectors.Plus(Vectors.Scaled(Math.Cos(angle), b), -Math.Sin(angle), a);
                }
            }
        }

        return causes;
    }

    // What is left of one column. Its own diagonal entry means nothing.
    private static double[] Rest(double[][] correlations, List<double[]> lefts, List<double[]> rights, int column)
    {
        var rest = new double[correlations.Length];
        for (var i = 0; i < rest.Length; i++)
            rest[i] = correlations[Math.Max(i, column)][Math.Min(i, column)] - Explained(lefts, rights, i, column);
        return rest;
    }

    private static double Explained(List<double[]> lefts, List<double[]> rights, int row, int column)
    {
        var sum = 0.0;
        for (var k = 0; k < lefts.Count; k++)
            sum += lefts[k][row] * rights[k][column];
        return sum;
    }

    // The pair of which most is left. NaN counts as most.
    private static Pair Largest(double[][] correlations, List<double[]> lefts, List<double[]> rights, bool[] isLeftOut)
    {
        var largest = new Pair(0, 0, 0);
        for (var i = 1; i < correlations.Length; i++)
        {
            if (isLeftOut[i])
                continue;
            var rest = correlations[i][..i];
            for (var k = 0; k < lefts.Count; k++)
                Vectors.Accumulate(rest, -lefts[k][i], rights[k]);
            for (var j = 0; j < i; j++)
            {
                if (!(Math.Abs(rest[j]) <= largest.Size) && !isLeftOut[j])
                    largest = new Pair(i, j, double.IsNaN(rest[j]) ? double.PositiveInfinity : Math.Abs(rest[j]));
            }
        }

        return largest;
    }

    private sealed record Pair(int Row, int Column, double Size);
}
