using ReliabilityDsl.Numerics;
using ReliabilityDsl.Sampling;
using ReliabilityDsl.Sampling.QuasiRandom;

namespace ReliabilityDsl.Methods.Systems;

/// <summary>
/// P(Zᵢ &gt; lᵢ for all i) for correlated standard normals, by Genz's method: with Z = L·y, each y in turn is drawn within the limits that
/// the earlier ones leave it, and the product of the probabilities of those limits is averaged over scrambled Sobol′ points.
/// </summary>
/// <remarks>
/// The least likely limit goes first. A Z that the earlier ones fix, as in a singular matrix, limits the last y that it uses.
/// </remarks>
internal sealed class Orthant
{
    // Independent scramblings, whose spread gives the standard error.
    private const int Replicates = 8;

    // Points are made so many at a time: a power of two, as Sobol′ points are balanced in those.
    private const int Batch = 32;

    // A probability of zero is believed only after more points than this.
    private const int PointsForZero = 8 * Batch;

    // A Z with less variance left than this is fixed by the earlier ones, but for rounding.
    private const double Fixed = 1e-10;

    // A y is kept finite, beyond where Φ underflows.
    private const double FarthestScore = 40;

    private readonly List<List<FactorRow>> columns = [];

    public Orthant(double[] limits, Func<int, int, double> correlation)
    {
        var open = limits.Select((limit, i) => new FactorRow(i, limit, new double[limits.Length])).ToList();
        while (open.Count > 0)
        {
            var j = columns.Count;
            var pivot = open.MaxBy(row => row.ExpectedLimit)!;
            var deviation = Math.Sqrt(pivot.Variance);
            var expected = StandardNormal.Hazard(pivot.ExpectedLimit);
            foreach (var row in open)
            {
                row.Factors[j] = row == pivot
                    ? deviation
                    : (correlation(row.Index, pivot.Index) - Vectors.Dot(row.Factors.AsSpan(0, j), pivot.Factors)) / deviation;
                row.Variance -= row.Factors[j] * row.Factors[j];
                row.ExpectedValue += row.Factors[j] * expected;
            }

            columns.Add(open.FindAll(row => row.Variance < Fixed));
            open.RemoveAll(row => row.Variance < Fixed);
        }
    }

    /// <summary>Doubles the points until the standard error is within a relative or an absolute tolerance, or they reach a limit.</summary>
    public (double Value, double Error) Integrate(SobolPoints points, ulong key, double relative, double absolute, int mostPoints)
    {
        var sums = new double[Replicates];
        var count = 0;
        var uniforms = columns.ConvertAll(_ => new double[Batch]);
        var y = new double[columns.Count];
        while (true)
        {
            for (var end = Math.Max(Batch, 2 * count); count < end; count += Batch)
            {
                for (var replicate = 0; replicate < Replicates; replicate++)
                {
                    for (var j = 0; j < columns.Count; j++)
                        points.Fill(SplitMix.At(key, (ulong)replicate), j, (uint)count, uniforms[j]);
                    for (var k = 0; k < Batch; k++)
                        sums[replicate] += Product(uniforms, k, y);
                }
            }

            var total = sums.Average();
            var error = total == 0
                ? 0
                : total / count * Math.Sqrt(sums.Sum(sum => Math.Pow((sum / total) - 1, 2)) / (Replicates * (Replicates - 1)));
            var isPrecise = error <= Math.Max(relative * total / count, absolute) && (total > 0 || count > PointsForZero);
            if (isPrecise || 2 * count * Replicates > mostPoints)
                return (total / count, error);
        }
    }

    private double Product(List<double[]> uniforms, int point, double[] y)
    {
        var product = 1.0;
        for (var j = 0; j < columns.Count; j++)
        {
            var low = double.NegativeInfinity;
            var high = double.PositiveInfinity;
            foreach (var row in columns[j])
            {
                var limit = (row.Limit - Vectors.Dot(row.Factors.AsSpan(0, j), y)) / row.Factors[j];
                if (row.Factors[j] > 0)
                    low = Math.Max(low, limit);
                else
                    high = Math.Min(high, limit);
            }

            var beyond = double.IsFinite(high) ? StandardNormal.Sf(high) : 0;
            var mass = StandardNormal.Sf(low) - beyond;
            if (!(mass > 0))
                return 0;
            product *= mass;
            if (j == columns.Count - 1)
                break;
            var tail = Math.Min(1, beyond + (uniforms[j][point] * mass));
            y[j] = Math.Clamp(-StandardNormal.Quantile(tail), -FarthestScore, FarthestScore);
        }

        return product;
    }

    /// <summary>One Z: its row of L so far, and its mean and variance given the expected values of the y so far.</summary>
    private sealed record FactorRow(int Index, double Limit, double[] Factors)
    {
        public double Variance { get; set; } = 1;

        public double ExpectedValue { get; set; }

        public double ExpectedLimit => (Limit - ExpectedValue) / Math.Sqrt(Variance);
    }
}
