using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Tests.Sampling;

public class SystematicResamplerTests
{
    private static readonly double[] Weights = [0, 0.3, 5, 0, 1.45, 0.05, 3.2, 0];

    // The weights sum to 10, so of 7 draws an item is due 0.7 times its weight. The mean is over an even grid of offsets.
    [Test]
    public void EachItemGetsItsDueRoundedUpOrDownAndExactlyThatOnAverage()
    {
        const int Offsets = 1000;
        var runs = Enumerable.Range(0, Offsets).Select(k => new SystematicResampler(7, (k + 0.5) / Offsets).Choose(Weights)).ToList();
        Assert.That(runs, Has.All.Length.EqualTo(7));
        foreach (var (item, weight) in Weights.Index())
        {
            var due = 0.7 * weight;
            var counts = runs.ConvertAll(run => run.Count(chosen => chosen == item));
            Assert.That(counts, Has.All.InRange((int)Math.Floor(due), (int)Math.Ceiling(due)));
            Assert.That(counts.Average(), Is.EqualTo(due).Within(1.0 / Offsets));
        }
    }

    [Test]
    public void NothingIsDrawnWithoutWeight() => Assert.That(new SystematicResampler(3, 0.5).Choose([0, 0]), Is.Empty);

    [TestCase(10, 3)]
    [TestCase(4, 25)]
    public void TheShortcutForEqualWeightsAgreesWithTheSearch(int draws, int items)
    {
        var resampler = new SystematicResampler(draws, 0.37);
        var searched = resampler.Choose([.. Enumerable.Repeat(1.0, items)]);
        Assert.That(Enumerable.Range(0, draws).Select(draw => resampler.ChooseAmongEqual(draw, items)), Is.EqualTo(searched));
    }
}
