using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>Infers the dimensions of unknowns and eigenvalues from entries that differ in dimension, and checks that all fit.</summary>
internal static class MatrixDimensions
{
    /// <summary>Whether a number says what dimension its place has, as a plain 0 does not.</summary>
    public static bool HasDimension(this NumberValue number) =>
        !number.FitsAnyDimension && !(number.Node.Is(0) && number.Dimension.IsPlain);

    /// <summary>The dimension of each x in K·x = f, from K[i, j]·x[j] ~ f[i]. Null for one that no load reaches.</summary>
    public static Dimension?[] OfUnknowns(Matrix k, NumberValue[] f)
    {
        var equations = Array.ConvertAll(f, load => load.HasDimension() ? load.Dimension : (Dimension?)null);
        var unknowns = new Dimension?[f.Length];
        Spread(k, equations, unknowns, Enumerable.Range(0, f.Length).Where(row => equations[row] is not null));
        Dimension?[] ofLoaded = [.. unknowns];

        // The rest must fit each other all the same.
        for (var row = 0; row < f.Length; row++)
        {
            if (equations[row] is not null)
                continue;
            equations[row] = default(Dimension);
            Spread(k, equations, unknowns, [row]);
        }

        return ofLoaded;
    }

    /// <summary>
    /// The dimension of λ in K·v = λ·M·v; null if K is all zeros. Symmetry makes M[i, j] ~ d[i]·d[j] and K[i, j] ~ λ·d[i]·d[j].
    /// </summary>
    public static Dimension? OfEigenvalues(Matrix k, Matrix? m)
    {
        Dimension[] d = [.. Enumerable.Range(0, k.RowCount).Select(i => m?[i, i].Dimension.Power(0.5) ?? default)];
        if (m is not null)
            Require(m, default, d);
        foreach (var (i, j) in k.Places().Where(place => k[place.Row, place.Column].HasDimension()).Take(1))
        {
            var lambda = k[i, j].Dimension / (d[i] * d[j]);
            Require(k, lambda, d);
            return lambda;
        }

        return null;
    }

    private static void Require(Matrix matrix, Dimension factor, Dimension[] d)
    {
        foreach (var (i, j) in matrix.Places())
        {
            if (matrix[i, j].HasDimension() && matrix[i, j].Dimension != factor * d[i] * d[j])
                throw MatrixErrors.Misfit(matrix, i, j, factor * d[i] * d[j]);
        }
    }

    // Each equation of known dimension settles its unknowns, and each of those the other equations that it stands in.
    private static void Spread(Matrix k, Dimension?[] equations, Dimension?[] unknowns, IEnumerable<int> known)
    {
        var waiting = new Queue<int>(known);
        while (waiting.TryDequeue(out var row))
        {
            var equation = equations[row]!.Value;
            for (var column = 0; column < unknowns.Length; column++)
            {
                if (!k[row, column].HasDimension())
                    continue;
                var implied = equation / k[row, column].Dimension;
                if (unknowns[column] is not { } unknown)
                    Settle(column, implied);
                else if (unknown != implied)
                    throw MatrixErrors.Misfit(k, row, column, equation / unknown);
            }
        }

        void Settle(int column, Dimension unknown)
        {
            unknowns[column] = unknown;
            for (var other = 0; other < equations.Length; other++)
            {
                if (equations[other] is not null || !k[other, column].HasDimension())
                    continue;
                equations[other] = k[other, column].Dimension * unknown;
                waiting.Enqueue(other);
            }
        }
    }
}
