namespace ReliabilityDsl.Distributions.Bayes;

/// <summary>Chebyshev points over a range, ends included, and interpolation through them by the barycentric formula.</summary>
internal sealed class ChebyshevPoints
{
    public ChebyshevPoints(int count, double from, double to)
    {
        Nodes = new double[count];
        for (var j = 0; j < count; j++)
            Nodes[j] = from + (to - from) * (1 - double.CosPi((double)j / (count - 1))) / 2;
        Nodes[^1] = to;
    }

    public double[] Nodes { get; }

    /// <summary>Fills in the share that the value at each node has in the polynomial at x.</summary>
    public void Lagrange(double x, Span<double> shares)
    {
        var sum = 0.0;
        for (var j = 0; j < Nodes.Length; j++)
        {
            shares[j] = Weight(j) / (x - Nodes[j]);
            sum += shares[j];
            if (double.IsInfinity(shares[j]))
            {
                shares.Clear();
                shares[j] = 1;
                return;
            }
        }

        foreach (ref var share in shares)
            share /= sum;
    }

    /// <summary>The polynomial through these values at the nodes.</summary>
    public double Interpolate(ReadOnlySpan<double> values, double x)
    {
        Span<double> shares = stackalloc double[Nodes.Length];
        Lagrange(x, shares);
        var sum = 0.0;
        for (var j = 0; j < shares.Length; j++)
            sum += shares[j] * values[j];
        return sum;
    }

    /// <summary>The size of the last two terms of that polynomial's Chebyshev series, which estimates its error.</summary>
    public double Error(ReadOnlySpan<double> values)
    {
        var degree = Nodes.Length - 1;
        var last = 0.0;
        var before = 0.0;
        for (var j = 0; j <= degree; j++)
        {
            last += Weight(j) * values[j];
            before += 2 * Weight(j) * values[j] * double.CosPi((double)j / degree);
        }

        return (Math.Abs(last) + Math.Abs(before)) / degree;
    }

    private double Weight(int j) => (j % 2 == 0 ? 1 : -1) * (j == 0 || j == Nodes.Length - 1 ? 0.5 : 1);
}
