using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Model;

/// <summary>The lower Cholesky factor L of a group's correlations, with z = L·u.</summary>
internal sealed class CorrelationFactor
{
    // Either the rows; or, where each column has one value below the diagonal, those values.
    private readonly double[][]? rows;
    private readonly double[] below = [];
    private readonly double[] diagonal = [];

    /// <param name="rows">Each up to the diagonal.</param>
    public CorrelationFactor(double[][] rows) => this.rows = rows;

    private CorrelationFactor(double[] below, double[] diagonal)
    {
        this.below = below;
        this.diagonal = diagonal;
    }

    public int Size => rows?.Length ?? diagonal.Length;

    public double LeastDiagonal
    {
        get
        {
            var least = 1.0;
            for (var i = 0; i < Size; i++)
                least = Math.Min(least, Diagonal(i));
            return least;
        }
    }

    /// <summary>The factor of one correlation for every pair, in 2n numbers; null unless that matrix is clearly definite.</summary>
    public static CorrelationFactor? OfOneCorrelation(int size, double rho)
    {
        var below = new double[size];
        var diagonal = new double[size];
        for (var i = 0; i < size; i++)
        {
            var explained = Vectors.Dot(below.AsSpan(0, i), below);
            if (!(1 - explained > Cholesky.HighestZeroPivot))
                return null;
            diagonal[i] = Math.Sqrt(1 - explained);
            below[i] = (rho - explained) / diagonal[i];
        }

        return new(below, diagonal);
    }

    public double Diagonal(int i) => rows is null ? diagonal[i] : rows[i][i];

    /// <summary>A row, as far as the column before the diagonal.</summary>
    public ReadOnlySpan<double> BeforeDiagonal(int i) => new(rows?[i] ?? below, 0, i);

    /// <summary>A row with its diagonal entry. Do not write to it.</summary>
    public double[] Row(int i) => rows?[i] ?? [.. BeforeDiagonal(i), diagonal[i]];

    /// <summary>In how many columns a row begins like an earlier one, before that one's diagonal.</summary>
    public int CommonStart(int i, int earlier)
    {
        if (rows is null)
            return earlier;
        var own = rows[i];
        var other = rows[earlier];
        var count = 0;
        while (count < earlier && own[count] == other[count])
            count++;
        return count;
    }
}
