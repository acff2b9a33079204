using System.Globalization;
using System.Text;
using MathNet.Numerics.Statistics;
using ReliabilityDsl.Data;
using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Tests.Data;

public class FooterTests
{
    private static readonly double[] Wind = Record(new Random(1), count: 50, shape: 0, decimals: 1);

    [Test]
    public void AMeanAndADeviationAreRefusedInAnyLanguage(
        [Values("Avg|Std Dev", "Mittel|Stdabw.", "平均|標準偏差", "Среднее|СКО", "|")] string labels,
        [Values(1, 2, 12)] int decimals,
        [Values] bool ofPopulation)
    {
        var sd = ofPopulation ? Wind.PopulationStandardDeviation() : Wind.StandardDeviation();
        var rows = labels.Split('|').Zip([Wind.Mean(), sd], (label, value) => $"{label},{Text(value, decimals)}\n");
        Assert.That(Outcome(Table(Wind, 1, keyed: true) + string.Concat(rows)), Is.EqualTo("refused"));
        Assert.That(Outcome(Table(Wind, 1, keyed: false) + Lines(decimals, Wind.Mean(), sd)), Is.EqualTo("refused"));
    }

    [Test]
    public void AnExtremeTheMedianOrTheCountIsNoticedWhereItStandsApart([Range(0, 3)] int which)
    {
        var row = Lines(2, new[] { Wind.Min(), Wind.Max(), Wind.Median(), Wind.Length }[which]);
        Assert.That(Outcome(Table(Wind, 1, keyed: true) + "," + row), Is.Not.EqualTo("read"));
        Assert.That(Outcome(Table(Wind, 1, keyed: false) + "\n" + row), Is.Not.EqualTo("read"));
    }

    [Test]
    public void BareExtremesAndCountsAreNoticed()
    {
        var table = Table(Wind, 1, keyed: false);
        Assert.That(Outcome(table + Lines(1, Wind.Max())), Is.EqualTo("doubted"));
        Assert.That(Outcome(table + Lines(0, Wind.Length)), Is.EqualTo("doubted"));
        Assert.That(Outcome(table + Lines(1, Wind.Min(), Wind.Max())), Is.Not.EqualTo("read"));
        Assert.That(Outcome(table + Lines(1, Wind.Min(), Wind.Median(), Wind.Max(), Wind.Length)), Is.EqualTo("refused"));
    }

    [Test]
    public void LabelledStatisticsAboveOrAmongTheDataAreDoubted([Values(1, 20)] int line)
    {
        var rows = Table(Wind, 1, keyed: true).Split('\n').ToList();
        rows.InsertRange(line, ["Medel,24.5", "Stdavv,3.3"]);
        Assert.That(Outcome(string.Join('\n', rows)), Is.EqualTo("doubted"));
    }

    [Test]
    public void ANewLargestValueIsAnObservation() =>
        Assert.That(Outcome(Table([.. Wind, Wind.Max() + 2], 1, keyed: false)), Is.EqualTo("read"));

    [TestCase(true, 99)]
    [TestCase(false, 30)]
    public void ALongFooterOfFractilesIsRefused(bool keyed, int fractiles)
    {
        var rows = Enumerable.Range(1, fractiles).Select(p => (Label: $"{p}% fractile", Value: Wind.Percentile(p)))
            .Prepend((Label: "s", Value: Wind.StandardDeviation())).Prepend((Label: "m", Value: Wind.Mean()))
            .Select(row => (keyed ? row.Label + "," : "") + Lines(3, row.Value));
        Assert.That(Outcome(Table(Wind, 1, keyed) + string.Concat(rows)), Is.EqualTo("refused"));
    }

    [Test]
    public void FewCleanRecordsAreDoubtedAndNoneRefused([Values(0, 1, 2, 4)] int decimals, [Values] bool keyed)
    {
        const int Records = 600;
        var random = new Random(decimals);
        var outcomes = new List<string>();
        for (var i = 0; i < Records; i++)
        {
            var record = Record(random, count: random.Next(8, 100), shape: i % 3, decimals);
            outcomes.Add(Outcome(Table(i % 10 == 0 ? [.. record.Order()] : record, decimals, keyed)));
        }

        var doubted = outcomes.Count(outcome => outcome == "doubted");
        TestContext.Out.WriteLine($"{doubted} of {Records} doubted");
        Assert.That(outcomes, Has.None.EqualTo("refused"));
        Assert.That(doubted, Is.LessThanOrEqualTo(Records * 0.015));
    }

    // Gumbel wind speeds, lognormal strengths, and exponential values whose deviation lies among them.
    private static double[] Record(Random random, int count, int shape, int decimals) =>
    [
        .. Enumerable.Range(0, count).Select(_ => shape switch
        {
            0 => 23 - (2.6 * Math.Log(-Math.Log(random.NextDouble()))),
            1 => MathNet.Numerics.Distributions.LogNormal.Sample(random, 5.9, 0.08),
            _ => -8 * Math.Log(random.NextDouble()),
        }).Select(value => Math.Round(value, decimals)),
    ];

    private static string Table(double[] values, int decimals, bool keyed) => keyed
        ? "year,speed\n" + string.Concat(values.Select((value, i) => $"{1900 + i},{Text(value, decimals)}\n"))
        : "speed\n" + Lines(decimals, values);

    private static string Lines(int decimals, params double[] values) =>
        string.Concat(values.Select(value => Text(value, decimals) + "\n"));

    private static string Text(double value, int decimals) => value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    private static string Outcome(string text)
    {
        try
        {
            var query = new CsvQuery("wind.csv") { Name = "speed", DecimalMark = '.' };
            return CsvColumn.Read(() => new MemoryStream(Encoding.UTF8.GetBytes(text)), query).Doubts.Count > 0 ? "doubted" : "read";
        }
        catch (ScriptException error) when (error.Diagnostic.Message.Contains("summary", StringComparison.Ordinal))
        {
            return "refused";
        }
    }
}
