using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Tests.Compilation.Blocks;

namespace ReliabilityDsl.Tests.Simd;

/// <summary>The tables of marginals against the exact maps.</summary>
internal sealed class TableTests
{
    private static readonly double[] Unusual = [0, -0.0, -1e-300, 4, -4, 12, -12, 20, -20, 8, -8, 30, -30, double.NaN];

    [TestCase("Weibull(mean = 38, cov = 15%)")]
    [TestCase("Gumbel(mean = 1.2e9, cov = 20%)")]
    [TestCase("LogNormal(muLn = -30, sigmaLn = 3)")]
    [TestCase("Exponential(rate = 2)")]
    [TestCase("Gamma(shape = 0.3, scale = 2)")]
    [TestCase("Beta(alpha = 0.5, beta = 2)")]
    [TestCase("Uniform(0, 1)")]
    [TestCase("StudentT(df = 2.5)")]
    [TestCase("Laplace(location = 0, scale = 1)")]
    [TestCase("Triangular(lower = 0, mode = 0.3, upper = 2)")]
    public void ASmoothMapKeepsItsRelativeAccuracyAndItsSupport(string law)
    {
        var distribution = DistributionOf(law);
        double[] z = [.. Lanes.Between(-9, 9, 3000), .. Unusual[..^1]];
        var values = Lanes.OnEveryPath(Call(new MarginalMap(distribution)), z);
        var errors = z.Zip(values, (at, value) =>
        {
            var exact = distribution.FromNormal(at);
            var size = double.IsFinite(distribution.Lower) ? exact : Math.Max(1, Math.Abs(exact));
            return value == exact ? 0 : Math.Abs(value - exact) / size;
        });

        Assert.That(errors.Max(), Is.LessThan(1e-10));
        Assert.That(values, Is.All.InRange(distribution.Lower, distribution.Upper));
    }

    // These pass with eight or nine terms. The error is measured as the shift in z that would cause it.
    [TestCase("Weibull(mean = 38, cov = 15%)")]
    [TestCase("Gumbel(location = 0, scale = 1)")]
    [TestCase("LogNormal(muLn = 0, sigmaLn = 0.5)")]
    [TestCase("Beta(alpha = 3, beta = 4)")]
    public void AShortenedTableKeepsTheStatedAccuracyBetweenItsCheckPoints(string law)
    {
        var distribution = DistributionOf(law);
        var z = Lanes.Between(-4, 4, 3000);
        var values = Lanes.OnEveryPath(Call(new MarginalMap(distribution)), z);
        var shifts = z.Zip(values, (at, value) => Math.Abs(value - distribution.FromNormal(at)) / distribution.NormalSlope(at, value));

        Assert.That(shifts.Max(), Is.LessThan(ReliabilityDsl.Simd.PolynomialPiece.ArgumentError));
    }

    [TestCase("Bernoulli(p = 1e-9)")]
    [TestCase("Discrete(values = [-1; 0.1; 7; 9], probabilities = [0.5; 1e-12; 0.4; 0.099999999999])")]
    [TestCase("Poisson(mean = 12)")]
    [TestCase("Binomial(n = 100000, p = 0.3)")]
    public void AStaircaseGivesExactlyTheExactValues(string law)
    {
        var map = new MarginalMap(DistributionOf(law));
        double[] z = [.. Lanes.Between(-9, 9, 1500), .. Lanes.Between(0, 4e-12, 50), .. Unusual];
        Lanes.AssertSameBits(Lanes.Evaluate(new BlockProgram([Call(map)], 1), 0, z), [.. z.Select(at => map.Evaluate([at]))]);
    }

    [Test]
    public void AStaircaseIsTheSameOnEveryPath() =>
        Assert.That(Lanes.OnEveryPath(Call(new MarginalMap(DistributionOf("Bernoulli(p = 0.5)"))), [-9, -1e-3, 1e-3, 2, 9]),
            Is.EqualTo(new[] { 0, 0, 1, 1, 1 }));

    [Test]
    public void JumpsGapsAndNoiseFallBackToTheExactMap()
    {
        var map = new Counted(z => z < -3 ? double.NaN : z < 0.3 ? z : z < 2 ? z + 1e-8 : z + (1e-9 * Math.Sin(1e9 * z)));
        double[] z = [.. Lanes.Between(-5, 5, 3000), .. Lanes.Between(0.2999, 0.3001, 100), .. Unusual];
        Assert.That(Lanes.OnEveryPath(Call(map), z), Is.EqualTo(z.Select(at => map.Evaluate([at]))).Within(1e-11));
    }

    [Test]
    public void OnceBuiltATableServesEveryProgramAndTheFarTailsToo()
    {
        var map = new Counted(z => Math.Exp(z * (1 + (z * z / 20))));
        var z = Lanes.Between(-8, 8, 5000);
        var first = Lanes.Evaluate(new BlockProgram([Call(map)], 1), 0, z);
        var calls = map.Calls;

        var reversed = Lanes.Evaluate(new BlockProgram([Call(map)], 1), 0, [.. z.Reverse()]);

        Assert.That(map.Calls, Is.EqualTo(calls));
        Lanes.AssertSameBits([.. reversed.Reverse()], first, "a value must not depend on its neighbours:");
    }

    private static Distribution DistributionOf(string law) => Scripts.Run($"let X ~ {law}").Variables[0].Variable.Law.Fixed!;

    private static Node Call(GraphFunction map)
    {
        var graph = new GraphBuilder();
        return graph.Call(map, graph.Input(0));
    }

    private sealed class Counted(Func<double, double> function) : GraphFunction
    {
        public int Calls { get; private set; }

        public override string Name => "a map";

        public override bool IsMapOfStandardNormal => true;

        public override double Evaluate(ReadOnlySpan<double> arguments)
        {
            Calls++;
            return function(arguments[0]);
        }
    }
}
