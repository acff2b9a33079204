using System.Globalization;
using ReliabilityDsl.Reporting.Explaining;
using ReliabilityDsl.Tests.Methods.FirstOrder;

namespace ReliabilityDsl.Tests.Reporting;

internal sealed class ExplanationTests
{
    // A lognormal's equivalent normal has σN = x·sigmaLn and μN = x·(1 − ln x + muLn).
    [Test]
    public void EachIterationCanBeCheckedByHand()
    {
        const string Script = "let R ~ LogNormal(median = 20<kN>, sigmaLn = 0.1)\nlet S ~ Normal(10<kN>, 2<kN>)\nform(R - S)";
        var tables = Tables(Script).FindAll(table => table.Caption.StartsWith("Iteration", StringComparison.Ordinal));
        var x = Cell(tables[1], 0, "x");

        Assert.That(Cell(tables[0], 0, "α"), Is.EqualTo(-Math.Sqrt(0.5)).Within(1e-5));
        Assert.That(Cell(tables[1], 0, "u"), Is.EqualTo(-2.5).Within(1e-4));
        Assert.That(Cell(tables[1], 0, "σN"), Is.EqualTo(0.1 * x).Within(1e-3));
        Assert.That(Cell(tables[1], 0, "μN"), Is.EqualTo(x * (1 - Math.Log(x / 20))).Within(1e-3));
        Assert.That(Cell(tables[1], 0, "∂G/∂u"), Is.EqualTo(Cell(tables[1], 0, "∂g/∂x") * 0.1 * x).Within(0.01).Percent);
    }

    [Test]
    public void ShowsTheCorrelationAndItsFactor()
    {
        var tables = Tables(Models.Cable + "\nform g");

        Assert.That(Cell(tables[1], 0, "normal ρ₀"), Is.EqualTo(0.2063));
        Assert.That(Cell(tables[2], 1, "u(D)"), Is.EqualTo(Math.Sqrt(1 - (0.2063 * 0.2063))).Within(1e-5));
    }

    [TestCase(Models.Cable + "\nform g\nsorm g\nfosm g\nform(g, maxIterations = 1)\nform(series [g; Y - 20])\nform 1")]
    [TestCase(Models.LogNormalCable + "\ndesign(g, vary = a, beta = 3)\ndesign(g, vary = a, beta = 3, upper = 1)\nfactors g")]
    [TestCase("let n ~ Poisson(mean = 1)\nlet H ~ Normal(n, 1)\nlet T ~ Gumbel(mean = H, sd = 1)\nsorm(9 - T)\nform(n > 2)")]
    [TestCase("let X[1..300] ~ Normal(0, 1)\nform(30 - sum X)\nform(if X[1] * X[2] > 3 then -1 else 1)")]
    public void EveryKindOfResultGivesSmallFullTables(string script)
    {
        var tables = Tables(script);

        Assert.That(tables, Has.Count.GreaterThan(2));
        Assert.That(tables, Has.All.Matches<ExplainTable>(table => table!.Rows.Count is > 0 and <= Explanation.MostRows));
        Assert.That(tables, Has.All.Matches<ExplainTable>(table => table!.Rows.All(row => row.Count == table.Headers.Count)));
    }

    private static List<ExplainTable> Tables(string script) =>
        [.. Explanation.Of(Scripts.Run(script).Record).SelectMany(section => section.Blocks).OfType<ExplainTable>()];

    private static double Cell(ExplainTable table, int row, string header) =>
        double.Parse(table.Rows[row][table.Headers.ToList().IndexOf(header)].Text, CultureInfo.InvariantCulture);
}
