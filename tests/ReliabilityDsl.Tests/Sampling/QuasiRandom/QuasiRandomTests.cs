using System.Numerics;
using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling.QuasiRandom;

namespace ReliabilityDsl.Tests.Sampling.QuasiRandom;

internal sealed class QuasiRandomTests
{
    // There are φ(2ˢ − 1)/s of degree s.
    [Test]
    public void FindsEveryPrimitivePolynomial() => Assert.That(
        SobolDirections.PrimitivePolynomials().TakeWhile(p => p < 1 << 11).CountBy(p => BitOperations.Log2(p)).Select(pair => pair.Value),
        Is.EqualTo(new[] { 1, 1, 2, 2, 6, 6, 18, 16, 48, 60 }));

    [Test]
    public void EveryCoordinateHasOnePointInEachStratum()
    {
        foreach (var (points, count) in new (IPointSet, int)[] { (new SobolPoints(200), 1024), (new LatinHypercube(1000), 1000) })
        {
            for (var coordinate = 0; coordinate < 200; coordinate++)
                Assert.That(Column(points, coordinate, count).Select(x => (int)(x * count)).Distinct().Count(), Is.EqualTo(count));
        }
    }

    [Test]
    public void TheFirstTwoSobolCoordinatesFillEveryGrid([Range(0, 10)] int digits)
    {
        var points = new SobolPoints(2);
        var cells = Column(points, 0, 1024).Zip(Column(points, 1, 1024), (x, y) => ((int)(x * (1 << digits)), (int)(y * (1024 >> digits))));
        Assert.That(cells.Distinct().Count(), Is.EqualTo(1024));
    }

    [TestCase("lhs", 0.9)]
    [TestCase("sobol", 0.25)]
    public void IsMorePreciseThanRandomSampling(string sampler, double ratio)
    {
        // Φ(−1/2).
        const double Exact = 0.3085375;
        var script =
            $"let x ~ Normal(0, 1)\nlet y ~ Normal(0, 1)\nlet r = mcs(0.5 - 0.8*x - 0.6*y, samples = 200001, sampler = \"{sampler}\")";
        var result = (McsResult)Scripts.Run(script)["r"];
        Assert.That((result.Samples, result.Sampler), Is.EqualTo((200_001, sampler)));
        Assert.That(result.Cov, Is.LessThan(ratio * Math.Sqrt((1 - Exact) / (Exact * 200_001))));
        Assert.That(KnownProblem.ErrorOf(result, Exact), Is.InRange(-4.5, 4.5));
    }

    [Test]
    public void StopsAtACovWithOneAnswerAtAnyThreadCount([Values("lhs", "sobol")] string sampler)
    {
        var runs = Array.ConvertAll(
            [1, 3], threads => KnownProblem.Named("rp57").Run<McsResult>($"mcs(g, cov = 1%, sampler = \"{sampler}\")",
                new RunOptions { Threads = threads }));
        Assert.That(runs[0].Result.Cov, Is.LessThanOrEqualTo(0.01));
        Assert.That(KnownProblem.ErrorOf(runs[0].Result, runs[0].Exact), Is.InRange(-4.5, 4.5));
        Assert.That(runs[1].Result.Pf, Is.EqualTo(runs[0].Result.Pf));
    }

    [TestCase("9 - x", 3, "no-failures")]
    [TestCase("sqrt x - 1", 1000, "undefined-samples")]
    public void WarnsAsRandomSamplingDoes(string subject, int samples, string code)
    {
        foreach (var sampler in (string[])["lhs", "sobol"])
        {
            var result = Scripts.Run($"let x ~ Normal(0, 1)\nlet r = mcs({subject}, samples = {samples}, sampler = \"{sampler}\")")["r"];
            Assert.That(result.Warnings.Single().Code, Is.EqualTo(code));
        }
    }

    private static double[] Column(IPointSet points, int coordinate, int count)
    {
        var values = new double[count];
        points.Fill(7, coordinate, 0, values.AsSpan(0, 100));
        points.Fill(7, coordinate, 100, values.AsSpan(100));
        return values;
    }
}
