using System.Globalization;
using nietras.SeparatedValues;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Tests.Reporting;

internal sealed class CsvReportTests
{
    private const string Script = """
        let c = 10<kN>
        let σ ~ Normal(4<kN>, 2<kN>)
        let one = form(c - σ)
        let w = sweep(c - σ, vary = c, over = [5; 1])
        let none = form(1 / 1<kN> * σ * 0 + 1)
        let m = mcs(c - σ, samples = 1e4)
        """;

    [Test]
    [SetCulture("de-DE")]
    public void HasARowForEachResultAndPoint()
    {
        var rows = Read(CsvReport.Text(Scripts.Run(Script).Record));

        Assert.That(rows.Select(row => row["name"]), Is.EqualTo(new[] { "one", "w", "w", "none", "m" }));
        Assert.That(rows[..3].Select(row => double.Parse(row["beta"], CultureInfo.InvariantCulture)),
            Is.EqualTo(new[] { 3, 0.5, -1.5 }).Within(1e-12));
        Assert.That((rows[2]["value (kN)"], rows[2]["designPoint.σ (kN)"]), Is.EqualTo(("1", "1")));
        Assert.That((rows[3]["converged"], rows[3]["pf"]), Is.EqualTo(("false", "")));
        Assert.That(rows[3]["warnings"], Does.StartWith("no-design-point: g was not below zero at any point tried, far"));
        Assert.That(rows[4]["ci95.high"], Is.Not.Empty);
    }

    [Test]
    public void WritesWhatExcelReads()
    {
        var path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        CsvReport.Write(Scripts.Run(Script).Record, path);
        var bytes = File.ReadAllBytes(path);
        File.Delete(path);

        Assert.That(bytes[..3], Is.EqualTo("\uFEFF"u8.ToArray()));
        Assert.That(bytes[^2..], Is.EqualTo("\r\n"u8.ToArray()));
    }

    [TestCase("=1+1", "'=1+1")]
    [TestCase("\t@SUM(A1)", "'@SUM(A1)")]
    [TestCase("two\nlines", "two lines")]
    public void KeepsTextAsText(string text, string cell) => Assert.That(SpreadsheetCell.AsText(text), Is.EqualTo(cell));

    [Test]
    public void StaysWithinASpreadsheetsColumns()
    {
        var row = Read(CsvReport.Text(Scripts.Run("let X[1..1001] ~ Normal(0, 1)\nform(100 - sum X)").Record)).Single();

        Assert.That(row, Has.Count.LessThan(20));
        Assert.That(row["warnings"], Does.Contain("designPoint has more than 1,000 entries"));
    }

    private static List<Dictionary<string, string>> Read(string text)
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(text);
        var rows = new List<Dictionary<string, string>>();
        foreach (var row in reader)
        {
            rows.Add([]);
            foreach (var column in reader.Header.ColNames)
                rows[^1][column] = row[column].ToString();
        }

        return rows;
    }
}
