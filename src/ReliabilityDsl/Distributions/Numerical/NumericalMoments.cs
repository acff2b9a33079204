using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions.Numerical;

/// <summary>The mean and standard deviation from the quantiles alone: E g(X) = ∫ g(x(z)) φ(z) dz.</summary>
/// <remarks>
/// Beyond the last z that can be computed, a tail is taken as a power law P(|X| &gt; x) ∝ x^−α, with α measured there.
/// The k-th moment exists if α &gt; k.
/// </remarks>
internal sealed record NumericalMoments(double Mean, double StandardDeviation)
{
    // A discrete distribution with no more values than this is summed exactly.
    private const int MostAtoms = 200_000;

    public static NumericalMoments Of(Distribution distribution)
    {
        if (distribution.IsDiscrete && distribution.Atoms(MostAtoms) is { } atoms)
            return OfAtoms(atoms);
        var centre = distribution.FromNormal(0);
        var (from, to) = distribution.Resolved;
        var width = Width(distribution, from, to);
        Func<double, double> reduced = z => (distribution.FromNormal(z) - centre) / width;
        var lower = Tail.Of(z => -reduced(-z), -from);
        var upper = Tail.Of(reduced, to);
        var below = lower.Beyond(1);
        var above = upper.Beyond(1);
        if (!double.IsFinite(above - below))
            return new(above - below, double.IsNaN(above + below) ? double.NaN : double.PositiveInfinity);

        double[] breaks = [-lower.Z, .. ((double[])[-16, -8, -4, -2, 0, 2, 4, 8, 16]).Where(z => z > -lower.Z && z < upper.Z), upper.Z];
        var tolerance = Math.Max(1e-12, 4 * Special.Ulp(centre) / width);
        var known = new Dictionary<double, double>();
        var first = Integral(y => y) + above - below;
        var second = lower.Beyond(2) + upper.Beyond(2);
        if (double.IsFinite(second))
            second += Integral(y => y * y);
        var mean = centre + width * first;
        return new(Math.Abs(mean) < 1e-13 * width ? 0 : mean, width * Math.Sqrt(second - first * first));

        double Integral(Func<double, double> g) => Quadrature.Integrate(
            z => g(known.TryGetValue(z, out var y) ? y : known[z] = reduced(z)) * StandardNormal.Pdf(z), breaks, tolerance, 300).Value;
    }

    public static NumericalMoments OfAtoms(IReadOnlyList<(double Value, double Probability)> atoms)
    {
        var mean = atoms.Sum(atom => atom.Probability * atom.Value);
        return new(mean, Math.Sqrt(atoms.Sum(atom => atom.Probability * (atom.Value - mean) * (atom.Value - mean))));
    }

    // Any measure of scatter that is not 0, even where one value holds most of the probability.
    private static double Width(Distribution distribution, double from, double to)
    {
        for (var z = 1.0; z < 64; z *= 2)
        {
            if (distribution.FromNormal(Math.Min(z, to)) - distribution.FromNormal(Math.Max(-z, from)) is > 0 and var width)
                return width;
        }

        return 1;
    }

    /// <summary>
    /// A tail from <paramref name="Z"/> on, where the reduced variable is <paramref name="Y"/>, with 1/α there and further in.
    /// </summary>
    private sealed record Tail(double Z, double Y, double Xi, double EarlierXi)
    {
        public static Tail Of(Func<double, double> reduced, double reach)
        {
            var z = Math.Min(reach, 30);
            while (z > 3 && !(reduced(z) < 1e100))
                z *= 0.9;
            var y0 = reduced(0.8 * z);
            var y1 = reduced(0.9 * z);
            var y2 = reduced(z);
            return new(z, y2, Index(0.9 * z, y1, z, y2), Index(0.8 * z, y0, 0.9 * z, y1));
        }

        /// <summary>E[Yᵏ; Z &gt; z]: infinite where it diverges, NaN where it matters and the tail is no steady power law.</summary>
        public double Beyond(int k)
        {
            var edge = Math.Pow(Y, k) * StandardNormal.Sf(Z);
            if (edge < 1e-16)
                return 0;
            var margin = 1 - k * Xi;
            var drift = k * Math.Abs(Xi - EarlierXi);
            return margin < 1e-4 ? double.PositiveInfinity
                : edge / margin * (drift / margin) < 1e-4 ? edge / margin
                : double.NaN;
        }

        private static double Index(double z0, double y0, double z1, double y1) =>
            y0 > 0 ? Math.Log(y1 / y0) / (StandardNormal.LogCdf(-z0) - StandardNormal.LogCdf(-z1)) : 0;
    }
}
