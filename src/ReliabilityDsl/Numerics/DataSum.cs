namespace ReliabilityDsl.Numerics;

/// <summary>Σ f(xᵢ) over fixed data, for many different f, from a few values of each where it is smooth.</summary>
/// <remarks>
/// The sum of f's interpolating polynomial over the data is Σ wⱼ·f(tⱼ) at Chebyshev points tⱼ, with weights that depend on the data
/// alone. Where its last two Chebyshev coefficients are not small, the data are halved, down to a few values that are summed as they are.
/// </remarks>
internal sealed class DataSum
{
    private const int Points = 17;

    // Fewer distinct values than this cost no more to sum than to interpolate twice.
    private const int FewestInterpolated = 2 * Points;

    // The error of a sum, taken as those coefficients times the count, must be within the first, or the second as a part of its size.
    private const double Tolerance = 1e-4;
    private const double RelativeTolerance = 1e-9;

    private static readonly double[] Cosines = [.. Enumerable.Range(0, Points).Select(j => double.CosPi(j / (Points - 1.0)))];

    private readonly double[] places;
    private readonly double[] weights;
    private readonly int count;
    private readonly DataSum[] halves = [];

    public DataSum(IEnumerable<double> data)
        : this([.. data.CountBy(x => x).OrderBy(entry => entry.Key)])
    {
    }

    private DataSum(KeyValuePair<double, int>[] counts)
    {
        if (counts.Length < FewestInterpolated)
        {
            places = Array.ConvertAll(counts, entry => entry.Key);
            weights = Array.ConvertAll(counts, entry => (double)entry.Value);
            return;
        }

        var least = counts[0].Key;
        var greatest = counts[^1].Key;
        places = [.. Enumerable.Range(0, Points).Select(j => double.Lerp(least, greatest, (1 - Cosines[j]) / 2))];
        weights = Weights(places, counts);
        count = counts.Sum(entry => entry.Value);
        halves = [new(counts[..(counts.Length / 2)]), new(counts[(counts.Length / 2)..])];
    }

    /// <summary>About how many values of a smooth f one sum takes.</summary>
    public int UsualPoints => halves.Length == 0 ? places.Length : 3 * Points;

    /// <param name="f">The term.</param>
    /// <param name="isSmooth">False if f means nothing between the data, as the probabilities of a discrete distribution do.</param>
    public double Of(Func<double, double> f, bool isSmooth)
    {
        if (halves.Length > 0 && !isSmooth)
            return halves[0].Of(f, isSmooth) + halves[1].Of(f, isSmooth);
        var sum = 0.0;
        var last = 0.0;
        var lastButOne = 0.0;
        for (var j = 0; j < places.Length; j++)
        {
            var value = f(places[j]);
            sum += weights[j] * value;
            if (halves.Length == 0)
                continue;
            last += Alternating(j) * value / (Points - 1);
            lastButOne += 2 * Alternating(j) * Cosines[j] * value / (Points - 1);
        }

        var error = count * (Math.Abs(last) + Math.Abs(lastButOne));
        var isClose = double.IsFinite(sum) && error <= Math.Max(Tolerance, RelativeTolerance * Math.Abs(sum));
        return halves.Length == 0 || isClose ? sum : halves[0].Of(f, isSmooth) + halves[1].Of(f, isSmooth);
    }

    // (−1)ʲ, halved at the two ends.
    private static double Alternating(int j) => (j % 2 == 0 ? 1 : -1) * (j is 0 or Points - 1 ? 0.5 : 1);

    // wⱼ = Σᵢ ℓⱼ(xᵢ), with Lagrange's polynomials in barycentric form.
    private static double[] Weights(double[] places, KeyValuePair<double, int>[] counts)
    {
        var weights = new double[places.Length];
        var terms = new double[places.Length];
        foreach (var (x, count) in counts)
        {
            if (Array.IndexOf(places, x) is >= 0 and var hit)
            {
                weights[hit] += count;
                continue;
            }

            for (var j = 0; j < places.Length; j++)
                terms[j] = Alternating(j) / (x - places[j]);
            Vectors.Accumulate(weights, count / terms.Sum(), terms);
        }

        return weights;
    }
}
