using ReliabilityDsl.Compilation;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Simd;
using ReliabilityDsl.Tests.Compilation.Blocks;

namespace ReliabilityDsl.Tests.Model;

/// <summary>The tables of laws with a random shape, against the distribution that is built for each sample.</summary>
internal sealed class RandomShapeTests
{
    private static readonly double[] Odd = [double.NaN, double.PositiveInfinity, 0, -1, 1e-310, 2];

    // The first parameter is random. Some ranges reach where there is no distribution, or where x crowds against a bound.
    [TestCase("Gamma", "shape", 0.05, 4, "scale", 3)]
    [TestCase("Beta", "beta", 0.3, 2, "alpha", 2)]
    [TestCase("Beta", "mean", 0.8, 1.1, "sd", 0.1)]
    [TestCase("Weibull", "cov", 0.1, 0.5, "mean", 10)]
    public void OneRandomParameterGivesTheExactQuantile(string family, string random, double low, double high, string other, double value)
    {
        var graph = new GraphBuilder();
        var law = Law(family, [random, other], [graph.Input(1), graph.Constant(value)]);
        AssertExact(law, law.FromNormal(graph, graph.Input(0), law.Operands), low, high, value, value);
    }

    [TestCase("Gamma", "shape", 1, 6, "scale")]
    [TestCase("Gamma", "mean", 3, 9, "sd")]
    [TestCase("Weibull", "cov", 0.1, 0.5, "mean")]
    [TestCase("Frechet", "shape", 3, 8, "scale")]
    public void ARandomScaleBesideItDoesToo(string family, string random, double low, double high, string other)
    {
        var graph = new GraphBuilder();
        var law = Law(family, [random, other], [graph.Input(1), graph.Input(2)]);
        Assert.That(law.OverShape, Is.Not.Null);
        AssertExact(law, law.FromNormal(graph, graph.Input(0), law.Operands), low, high, 1, 2);
    }

    [Test]
    public void TheTableIsNotReadWhereAConstantHasBeenReplaced()
    {
        var graph = new GraphBuilder();
        var law = Law("Gamma", ["shape", "scale"], [graph.Input(1), graph.Constant(1)]);
        AssertExact(law, law.FromNormal(graph, graph.Input(0), [graph.Input(1), graph.Input(2)]), 2, 3, 1, 2);
    }

    [Test]
    public void UsualShapesNeedNoScalarHelp()
    {
        var table = new SurfaceTable(shape => Distribution.Create("Gamma", ("shape", shape), ("scale", 1)).FromNormal);
        Assert.That(Lanes.Between(-6, 6, 500).Zip(Lanes.Between(1, 12, 500, seed: 2), table.At), Has.None.NaN);
    }

    [Test]
    public void AKinkInTheParameterIsLeftToTheExactFunction()
    {
        var table = new SurfaceTable(parameter => z => z + Math.Abs(parameter - 1.1));
        Assert.That(table.At(0.3, 1.11), Is.NaN);
        Assert.That(table.At(0.3, 1.4), Is.EqualTo(0.6).Within(1e-12));
    }

    private static ConditionalLaw Law(string family, string[] names, Node[] operands) =>
        new(family, operands, values => Distribution.Create(family, [.. names.Zip(values)]))
        {
            IsSmooth = true,
            OverShape = ConditionalForms.FindOverShape(Catalogue.BuiltIn.Find(family)!, names),
        };

    // x must lie between the exact quantiles a hair to each side of z.
    private static void AssertExact(ConditionalLaw law, Node x, double low, double high, double secondLow, double secondHigh)
    {
        const int Count = 300;
        const double ScoreError = 1e-11;
        double[] z = [.. Lanes.Between(-5, 5, Count), 9, -9, double.NaN, .. Odd.Select(_ => 0.5)];
        double[] first = [.. Lanes.Between(low, high, Count + 3, seed: 2), .. Odd];
        var second = Lanes.Between(secondLow, secondHigh, z.Length, seed: 3);
        var exact = new ScalarProgram([x], 3);

        var values = Lanes.OnEveryPath(x, z, first, second);

        for (var i = 0; i < values.Length; i++)
        {
            var least = exact.Evaluate([z[i] - ScoreError, first[i], second[i]]);
            var most = exact.Evaluate([z[i] + ScoreError, first[i], second[i]]);
            var rounding = 1e-14 * Math.Abs(most);
            var isBetween = values[i] >= least - rounding && values[i] <= most + rounding;
            Assert.That(isBetween || values[i].Equals(most), $"{law.Name} at z = {z[i]}, {first[i]}: {values[i]:R} for {most:R}");
        }
    }
}
