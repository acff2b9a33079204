using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ReliabilityDsl.Sampling;
using ReliabilityDsl.Simd;
using ReliabilityDsl.Tests.Compilation.Blocks;

namespace ReliabilityDsl.Tests.Sampling;

internal sealed class RandomStreamTests
{
    [Test]
    public void EachLaneIsXoshiro256PlusPlus()
    {
        foreach (var path in VectorPath.Supported)
        {
            ulong[] state = [.. Enumerable.Range(0, Generator.StateWords).Select(i => (ulong)(i + 1) * 0x9E3779B97F4A7C15)];
            ulong[] s = [state[5], state[21], state[37], state[53]];
            var values = new double[160];
            path.FillUniforms(state, values);
            for (var i = 5; i < values.Length; i += Generator.Lanes)
            {
                // The generator's definition, one number at a time.
                var bits = BitOperations.RotateLeft(s[0] + s[3], 23) + s[0];
                s = [s[0] ^ s[3] ^ s[1], s[1] ^ s[2] ^ s[0], s[2] ^ s[0] ^ (s[1] << 17), BitOperations.RotateLeft(s[3] ^ s[1], 45)];
                Assert.That(values[i], Is.EqualTo(((bits % (1L << 52)) + 0.5) / (1L << 52)));
            }
        }
    }

    [Test]
    public void NormalsAreTheBoxMullerTransformOfTheUniforms()
    {
        var (u, z) = (new double[4096], Normals(new RandomStream(3), 4096));
        new RandomStream(3).FillUniforms(u);
        var expected = Enumerable.Range(0, u.Length).Select(i =>
            Math.Sqrt(-2 * Math.Log(u[i & ~16])) * ((i & 16) == 0 ? double.CosPi(1 - (2 * u[i | 16])) : double.SinPi(1 - (2 * u[i | 16]))));
        Assert.That(z, Is.EqualTo(expected).Within(1e-14));
    }

    [Test]
    public void EveryPathAndEveryCutGivesTheSameNumbers()
    {
        var whole = Normals(new RandomStream(7, 2, 9), 1000);
        foreach (var path in VectorPath.Supported)
        {
            var stream = new RandomStream(0, path: path);
            stream.NextNormal();
            stream.Restart(7, 2, 9);
            Lanes.AssertSameBits([.. Normals(stream, 32), .. Normals(stream, 256), .. Normals(stream, 712)], whole, path.ToString());
        }
    }

    [Test]
    public void NormalsPassAChiSquaredTest()
    {
        const int Count = 2_000_000, Bins = 1000;
        var counts = new int[Bins];
        foreach (var z in Normals(new RandomStream(1), Count))
            counts[(int)(Normal.CDF(0, 1, z) * Bins)]++;
        var statistic = counts.Sum(count => Math.Pow(count - (Count / Bins), 2) / (Count / Bins));
        Assert.That(ChiSquared.CDF(Bins - 1, statistic), Is.InRange(0.001, 0.999));
    }

    [Test]
    public void TheSmallestUniformsHaveBitsBelowTheGeneratorsGrid()
    {
        var (stream, values, smallest) = (new RandomStream(1), new double[4096], new List<double>());
        for (var i = 0; i < 16_384; i++)
        {
            stream.FillUniforms(values);
            foreach (var value in values)
            {
                if (value < Generator.Coarse)
                    smallest.Add(value);
            }
        }

        Assert.That(smallest, Has.Count.InRange(64 - 32, 64 + 32), "Poisson(64), within four standard deviations");
        Assert.That(smallest.Average() / Generator.Coarse, Is.EqualTo(0.5).Within(4 / Math.Sqrt(12 * smallest.Count)));
        Assert.That(smallest.Where(value => double.IsInteger(Math.ScaleB(value, 53))), Is.Empty);
    }

    [TestCase(1, 0, 0)]
    [TestCase(0, 1, 0)]
    [TestCase(0, 0, 1)]
    public void NeighbouringAddressesAreUncorrelatedFromTheirFirstNumber(int seed, int stream, int block)
    {
        double[] z = [.. Enumerable.Range(0, 10_000).SelectMany(i => Normals(new RandomStream(i * seed, i * stream, i * block), 32))];
        AssertUncorrelated(z, lag: 32);
    }

    [Test]
    public void LanesAndSuccessiveNumbersAreUncorrelated([Values(1, 2, 3, 4, 8, 15, 16, 32)] int lag) =>
        AssertUncorrelated(Normals(new RandomStream(5), 200_000), lag);

    private static void AssertUncorrelated(double[] z, int lag)
    {
        var squares = Array.ConvertAll(z, value => value * value);
        Assert.That(Correlation.Pearson(z[lag..], z[..^lag]) * Math.Sqrt(z.Length), Is.InRange(-4, 4));
        Assert.That(Correlation.Pearson(squares[lag..], squares[..^lag]) * Math.Sqrt(z.Length), Is.InRange(-4, 4));
    }

    private static double[] Normals(RandomStream stream, int count)
    {
        var values = new double[count];
        stream.FillNormals(values);
        return values;
    }
}
