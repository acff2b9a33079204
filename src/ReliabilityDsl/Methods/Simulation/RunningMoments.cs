using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Methods.Simulation;

/// <summary>The means and the central sums of some quantities, which merge without cancellation (Chan, Golub and LeVeque; Pébay).</summary>
internal sealed class RunningMoments(int quantities)
{
    private readonly double[] cubes = new double[quantities];

    // Σ (x − x̄)(y − ȳ), as the rows of a lower triangle.
    private readonly double[] products = new double[quantities * (quantities + 1) / 2];

    public long Count { get; private set; }

    public double[] Means { get; } = new double[quantities];

    /// <summary>
    /// The moments of the first <paramref name="count"/> values of each column, which are left as deviations from the mean.
    /// </summary>
    public static RunningMoments Of(double[][] columns, int count)
    {
        var moments = new RunningMoments(columns.Length) { Count = count };
        for (var i = 0; i < columns.Length && count > 0; i++)
        {
            var column = columns[i].AsSpan(0, count);
            moments.Means[i] = Centre(column);
            foreach (var deviation in column)
                moments.cubes[i] += deviation * deviation * deviation;
            for (var j = 0; j <= i; j++)
                moments.products[Place(i, j)] = Vectors.Dot(column, columns[j].AsSpan(0, count));
        }

        return moments;
    }

    public double SumOfSquares(int i) => products[Place(i, i)];

    public double Sd(int i) => Math.Sqrt(SumOfSquares(i) / (Count - 1));

    public double Skewness(int i) => Math.Sqrt(Count) * cubes[i] / SumOfSquares(i) / Math.Sqrt(SumOfSquares(i));

    public double[][] Correlations()
    {
        int[] all = [.. Enumerable.Range(0, quantities)];
        return Array.ConvertAll(all, i => Array.ConvertAll(all, j => Correlation(i, j)));
    }

    public void Add(RunningMoments other)
    {
        if (other.Count == 0)
            return;
        double a = Count;
        double b = other.Count;
        Count += other.Count;
        double n = Count;

        // Downwards, because each row needs the means of the earlier quantities as they were.
        for (var i = quantities - 1; i >= 0; i--)
        {
            var gap = other.Means[i] - Means[i];
            cubes[i] += other.cubes[i] + (a * b * (a - b) / (n * n) * gap * gap * gap)
                + (3 * gap * ((a * other.SumOfSquares(i)) - (b * SumOfSquares(i))) / n);
            for (var j = 0; j <= i; j++)
                products[Place(i, j)] += other.products[Place(i, j)] + (a * b / n * gap * (other.Means[j] - Means[j]));
            Means[i] += gap * (b / n);
        }
    }

    private static int Place(int row, int column) => (row * (row + 1) / 2) + column;

    private double Correlation(int i, int j)
    {
        if (i == j && SumOfSquares(i) > 0)
            return 1;
        var product = products[Place(Math.Max(i, j), Math.Min(i, j))];
        return Math.Clamp(product / Math.Sqrt(SumOfSquares(i)) / Math.Sqrt(SumOfSquares(j)), -1, 1);
    }

    // Summed from the first value, so that a constant has exactly itself as mean.
    private static double Centre(Span<double> column)
    {
        var first = column[0];
        var sum = 0.0;
        foreach (var value in column)
            sum += value - first;
        var mean = first + (sum / column.Length);
        foreach (ref var value in column)
            value -= mean;
        return mean;
    }
}
