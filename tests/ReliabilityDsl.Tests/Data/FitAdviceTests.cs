using System.Globalization;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Data;

internal sealed class FitAdviceTests
{
    // Evenly spaced quantiles of a Pareto distribution: bounded below, with a heavy upper tail.
    private static readonly double[] Heavy = [.. Enumerable.Range(0, 60).Select(i => 5 + 5 * Math.Pow((i + 0.5) / 60, -0.4))];

    [Test]
    public void ALowerBoundBringsAdviceOnLowValuesOnly()
    {
        var text = string.Join(' ', Rank(Heavy).Out.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
        Assert.That(text, Does.Contain("If low values cause failure").And.Contain("heavier lower tail (but a lighter upper one)"));
        Assert.That(text, Does.Not.Contain("safer").And.Not.Contain("high values"));
    }

    [Test]
    public void EachAlternativeReachesBeyondTheBoundThatItReplaces()
    {
        var lines = Rank(Enumerable.Range(10, 21).Select(i => (double)i)).Out.Split('\n')
            .Where(line => line.TrimStart().StartsWith("let x ~ ", StringComparison.Ordinal))
            .Select(line => line.Split('~')[1])
            .ToList();
        Assert.That(lines, Has.Count.EqualTo(4).And.ItemAt(0).Contains("Uniform"));
        Assert.That(Scripts.Value($"quantile({lines[2]}, 1e-3)"), Is.LessThan(10));
        Assert.That(Scripts.Value($"isf({lines[3]}, 1e-3)"), Is.GreaterThan(30));
    }

    [TestCase(new[] { 4.0 }, "at least 2 values")]
    [TestCase(new[] { 0.0, 0.0 }, "All 2 values are 0")]
    [TestCase(new[] { -1.0, -2.0 }, "No family can be fitted to these 2 values")]
    public void ARefusalOfAllFamiliesNamesItsCause(double[] values, string cause) => Assert.That(Rank(values).Error, Does.Contain(cause));

    private static Tool Rank(IEnumerable<double> values)
    {
        using var scratch = new Scratch();
        var rows = values.Select(value => value.ToString("F4", CultureInfo.InvariantCulture)).Prepend("x");
        return Tool.Run("fit", scratch.Write("a.csv", string.Join('\n', rows)));
    }
}
