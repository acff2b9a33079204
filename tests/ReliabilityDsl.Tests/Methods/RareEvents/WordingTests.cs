using System.Globalization;
using System.Text.RegularExpressions;
using static ReliabilityDsl.Tests.Scripts;

namespace ReliabilityDsl.Tests.Methods.RareEvents;

internal sealed class WordingTests
{
    private const string Variables = "let A, B ~ Normal(0, 1)\n";

    [Test]
    public void ASmallBudgetNeverSaysThatFailureMayBeImpossible(
        [Values("subset", "importance", "line", "directional")] string method, [Values(5, 100, 1000)] int samples) =>
        Assert.That(Run($"{Variables}let r = {method}(9 - A - B, samples = {samples})").ToJson(), Does.Not.Contain("impossible"));

    [TestCase(100)]
    [TestCase(300)]
    [TestCase(1000)]
    [TestCase(3000)]
    public void SubsetSpendsASmallBudget(int samples) =>
        Assert.That(Value($"subset(4 - A - B, samples = {samples}).evaluations", Variables), Is.InRange(samples / 2, samples));

    // g is undefined where A < −3, with probability Φ(−3).
    [Test]
    public void WeightedSamplesGiveTheProbabilityOfBeingUndefined()
    {
        var json = Run(Variables + "let r = importance(sqrt(A + 3) + 2 - B)").ToJson();
        var quoted = Regex.Match(json, "probability of about ([0-9.e-]+):").Groups[1].Value;
        Assert.That(double.Parse(quoted, CultureInfo.InvariantCulture), Is.EqualTo(1.35e-3).Within(30).Percent);
    }
}
