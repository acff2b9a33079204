using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Logic;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.RareEvents.Proposals;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Tests.Methods.RareEvents;

internal sealed class ComponentTests
{
    private static IEnumerable<TestCaseData> Components()
    {
        yield return new TestCaseData(new Gaussian([0.5, 0, -0.7])).SetArgDisplayNames("shifted");
        yield return new TestCaseData(new Gaussian([0.5, 0, -0.3], [1.4, 1, 0.9])).SetArgDisplayNames("scaled");
        yield return new TestCaseData(
            new Gaussian([0.5, 0.2, 0], [1.2, 0.9, 1], [new([0.6, 0, 0.8], 1.5), new([0, 1, 0], 0.9)], [0.6, 0.3, 0]))
            .SetArgDisplayNames("stretched and blurred");
        yield return new TestCaseData(new ShiftMixture([[0.9, 0, 0], [0.2, -0.8, 0.4], [-0.5, 0.6, 0]], 0.8)).SetArgDisplayNames("shifts");
        yield return new TestCaseData(Gates()).SetArgDisplayNames("gates");
        var random = new RandomStream(4);
        var skewed = WeightedPoint.Evenly(Enumerable.Range(0, 20_000).Select(_ => new[] { Skewed(), -Skewed(), Skewed() }));
        var shares = WeightedPoint.Shares(skewed);
        yield return new TestCaseData(HistogramProduct.Fit(skewed, shares, WeightedMoments.Of(skewed, shares, skewed.Count), skewed.Count))
            .SetArgDisplayNames("histograms");

        double Skewed() => random.NextNormal() + (random.NextUniform() < 0.2 ? 3 : 0);
    }

    // u₀ is shared, and so outer. The edges are so soft that the density is nowhere far below φ.
    private static GateDensity Gates()
    {
        var problem = Scripts.Run("""
            let S, X, Y ~ Normal(0, 1)
            let r = mcs(parallel [series [0.5 - X * (2 + sin S) / 2; 1 + X]; 1.5 - exp(Y / 2) - S / 4], samples = 1)
            """)["r"].Problem!;
        var logic = FailureLogic.Of(problem.LimitState);
        var split = CoordinateSplit.Of(logic, 3)!;
        return new(new GateModel(logic, split, new double[3], new Budget(1000, 1e9)), 2, split.Outer, new Gaussian([0.3]));
    }

    // Under any density q that its own samples follow, φ/q has mean 1, and turns their moments into the standard normal ones.
    [TestCaseSource(nameof(Components))]
    public void WeightsMatchTheSamples(object component)
    {
        var (mixture, block) = (new MixtureDensity([((Component)component, 1)]), new PointBlock(3, 200_000));
        var scratch = new MixtureDensity.Scratch(block.Lanes);
        mixture.Draw(block, new int[1], scratch, new RandomStream(1));
        var weights = mixture.Weights(block, scratch);
        Assert.That(weights.Average(), Is.EqualTo(1).Within(0.015));
        for (var i = 0; i < 3; i++)
        {
            Assert.That(block[i].ToArray().Zip(weights, (x, w) => x * w).Average(), Is.Zero.Within(0.03));
            Assert.That(block[i].ToArray().Zip(weights, (x, w) => x * x * w).Average(), Is.EqualTo(1).Within(0.06));
        }
    }

    [Test]
    public void AFitIgnoresNoiseInManyDimensions()
    {
        var random = new RandomStream(2);
        var points = WeightedPoint.Evenly(
            Enumerable.Range(0, 300).Select(_ => Enumerable.Range(0, 400).Select(i => random.NextNormal() + (i == 7 ? 3 : 0)).ToArray()));
        var mean = RegionFit.Of(points, points.Count, new Budget(0, 0)).Tight.Mean;
        Assert.That(mean[7], Is.EqualTo(3).Within(0.25));
        Assert.That(mean.Sum(entry => entry * entry) - (mean[7] * mean[7]), Is.LessThan(0.2), "The plain mean has 400/300.");
    }
}
