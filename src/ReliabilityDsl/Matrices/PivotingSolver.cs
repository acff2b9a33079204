namespace ReliabilityDsl.Matrices;

/// <summary>
/// Solves K·x = f for one matrix of any kind: equilibration, elimination with partial pivoting, and one step of refinement.
/// It skips the zeros at both ends of each row, so a banded matrix stays cheap.
/// </summary>
internal sealed class PivotingSolver
{
    /// <summary>Past this condition number fewer than four digits of x are sure, and the matrix counts as singular.</summary>
    public const double LargestCondition = 1e12;

    private readonly SparsePattern pattern;
    private readonly Equilibration scales;
    private readonly double[] scaled;
    private readonly Row[] rows;

    private PivotingSolver(SparsePattern pattern, ReadOnlySpan<double> entries, Equilibration scales)
    {
        this.pattern = pattern;
        this.scales = scales;
        scaled = new double[pattern.Count];
        rows = [.. Enumerable.Range(0, pattern.Size).Select(index => new Row(index, pattern.Size))];
        for (var entry = 0; entry < scaled.Length; entry++)
        {
            var row = rows[pattern.Rows[entry]];
            var column = pattern.Columns[entry];
            scaled[entry] = Math.ScaleB(entries[entry], scales.RowExponent(row.Origin) + scales.ColumnExponent(column));
            row.Values[column] = scaled[entry];
            row.First = Math.Min(row.First, column);
            row.Last = Math.Max(row.Last, column);
        }
    }

    /// <summary>An estimate of the condition number in the best of all units: the spectral radius of |K⁻¹|·|K|.</summary>
    public double Condition { get; private set; }

    /// <summary>The factors of the pattern's entries; null where the matrix is singular, nearly so, or not finite.</summary>
    public static PivotingSolver? Of(SparsePattern pattern, ReadOnlySpan<double> entries)
    {
        if (!AreFinite(entries[..pattern.Count]) || Equilibration.Of(pattern, entries) is not { } scales)
            return null;
        var solver = new PivotingSolver(pattern, entries, scales);
        if (!solver.Factorise())
            return null;
        solver.Condition = solver.EstimateCondition();
        return solver.Condition <= LargestCondition ? solver : null;
    }

    public static bool AreFinite(ReadOnlySpan<double> numbers)
    {
        foreach (var number in numbers)
        {
            if (!double.IsFinite(number))
                return false;
        }

        return true;
    }

    public double[] Solve(ReadOnlySpan<double> f)
    {
        var residual = new double[rows.Length];
        for (var i = 0; i < residual.Length; i++)
            residual[i] = Math.ScaleB(f[i], scales.RowExponent(i));
        var x = Substitute(residual);
        for (var entry = 0; entry < scaled.Length; entry++)
            residual[pattern.Rows[entry]] -= scaled[entry] * x[pattern.Columns[entry]];
        var correction = Substitute(residual);
        for (var i = 0; i < x.Length; i++)
            x[i] = Math.ScaleB(x[i] + correction[i], scales.ColumnExponent(i)) + 0.0;
        return x;
    }

    private bool Factorise()
    {
        for (var k = 0; k < rows.Length; k++)
        {
            var best = k;
            for (var i = k + 1; i < rows.Length; i++)
            {
                if (rows[i].First <= k && Math.Abs(rows[i].Values[k]) > Math.Abs(rows[best].Values[k]))
                    best = i;
            }

            var pivot = rows[best];
            if (pivot.Values[k] == 0)
                return false;
            rows[best] = rows[k];
            rows[k] = pivot;
            foreach (var row in rows.AsSpan(k + 1))
            {
                if (row.First <= k && row.Values[k] != 0)
                    Eliminate(row, pivot, k);
            }
        }

        return true;
    }

    private static void Eliminate(Row row, Row pivot, int k)
    {
        var values = row.Values;
        var above = pivot.Values.AsSpan(0, pivot.Last + 1);
        var multiplier = values[k] / above[k];
        values[k] = multiplier;
        for (var j = k + 1; j < above.Length; j++)
            values[j] -= multiplier * above[j];
        row.Last = Math.Max(row.Last, pivot.Last);
    }

    private double[] Substitute(double[] f)
    {
        var x = new double[rows.Length];
        for (var i = 0; i < x.Length; i++)
            x[i] = f[rows[i].Origin] - rows[i].Times(x, rows[i].First, i - 1);
        for (var i = x.Length - 1; i >= 0; i--)
            x[i] = (x[i] - rows[i].Times(x, i + 1, rows[i].Last)) / rows[i].Values[i];
        return x;
    }

    // Power iteration, with K⁻¹ of a vector of scattered signs standing in for |K⁻¹|. The first step only forgets the units.
    // Signs may cancel by chance in one step, but hardly in three.
    private double EstimateCondition()
    {
        const int Steps = 4;
        double[] sizes = [.. Enumerable.Repeat(1.0, rows.Length)];
        var condition = 0.0;
        for (var step = 0; step < Steps; step++)
        {
            var loads = new double[rows.Length];
            for (var entry = 0; entry < scaled.Length; entry++)
                loads[pattern.Rows[entry]] += Math.Abs(scaled[entry]) * sizes[pattern.Columns[entry]];
            for (var i = 0; i < loads.Length; i++)
                loads[i] *= Probe.At((step * loads.Length) + i);
            sizes = Array.ConvertAll(Substitute(loads), Math.Abs);
            var magnification = sizes.Aggregate(Math.Max);
            for (var i = 0; i < sizes.Length; i++)
                sizes[i] /= magnification;
            if (step > 0)
                condition = Math.Max(condition, magnification);
        }

        return condition;
    }

    /// <summary>A row of L and U, which is zero outside its columns First to Last.</summary>
    private sealed class Row(int origin, int size)
    {
        public int Origin => origin;

        public double[] Values { get; } = new double[size];

        public int First { get; set; } = size;

        public int Last { get; set; }

        public double Times(double[] x, int from, int to)
        {
            var total = 0.0;
            for (var j = from; j <= to; j++)
                total += Values[j] * x[j];
            return total;
        }
    }
}
