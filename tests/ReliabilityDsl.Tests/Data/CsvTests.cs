using System.Text;
using ReliabilityDsl.Data;
using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Tests.Data;

public class CsvTests
{
    private static readonly double[] Speeds = [23.6, -1026.5, 30];

    [TestCase("year,speed\n1980,23.6\n1981,-1026.5\n1982,30\n")]
    [TestCase("year,speed\r\n1980,23.6\r\n1981,-1026.5\r\n1982,30")]
    [TestCase("year,speed\r1980,23.6\r1981,-1026.5\r1982,30\r")]
    [TestCase("year;speed\n1980;23,6\n1981;-1026,5\n1982;30\n")]
    [TestCase("year;speed\n1980;23.6\n1981;-1026.5\n1982;30\n")]
    [TestCase("year\tspeed\n1980\t23,6\n1981\t−1.026,5\n1982\t30\n")]
    [TestCase("year;speed\n1980;23,6\n1981;-1\u202F026,5\n1982;3,0E+01\n")]
    [TestCase("\"year\",\"speed\"\n\"1980\",\"23,6\"\n\"1981\",\"-1026,5\"\n\"1982\",\"30\"\n")]
    [TestCase("year, speed\n1980, 23.6\n1981, \"-1,026.5\"\n1982, +30\n")]
    [TestCase("grade,speed\naverage,23.6\npoor,-1026.5\ngood,30\n")]
    [TestCase("speed\n23,6\n-1026,5\n30\n")]
    [TestCase("sep=;\nyear;speed\n1980;23,6\n1981;-1026,5\n1982;30\n")]
    [TestCase("Speed\nStation 12, north; 1980 to 1982\nheight,10\n\nYear,  SPEED \n1980,23.6\n1981,-1026.5\n1982,30\n")]
    [TestCase("Wind;;\n;;\n;speed;note\n;23,6;\"gust;\nat night\"\n;-1026,5;\"5\"\" hail\"\n;30;a, b, c, d\n;;\n")]
    [TestCase("# speed,year\n23.6,1980\n# a gap\n-1026.5,1981\n30,1982,,\n")]
    public void EveryWayOfSavingAColumnReadsTheSame(string text) => Assert.That(Read(text).Values, Is.EqualTo(Speeds));

    [Test]
    public void EveryEncodingReadsTheSame([Values(65001, 1200, 1201, 1252)] int codePage)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] content = [.. encoding.GetPreamble(), .. encoding.GetBytes("Böe;Jahr\n23,6;1\n-1026,5;2\n30;3\n")];
        Assert.That(CsvColumn.Read(content, new("wind.csv") { Name = "BÖE" }).Values, Is.EqualTo(Speeds));
    }

    [TestCase("23.6\n-1026.5\n30\n", null)]
    [TestCase("speed\n23,6\n-1026,5\n30\n", null)]
    [TestCase("1980;23,6\n1981;-1026,5\n1982;30\n", 2)]
    [TestCase("Wind\nyear,speed\n1980,23.6\n1981,-1026.5\n1982,30\n", 2)]
    public void AColumnMayBeGivenByNumberOrNotAtAll(string text, int? number) =>
        Assert.That(Read(text, new("wind.csv") { Number = number }).Values, Is.EqualTo(Speeds));

    [Test]
    public void WhatIsPassedOverIsCounted()
    {
        var query = new CsvQuery("wind.csv") { Name = "speed", Missing = ["NA", "-999"] };
        var column = Read("Wind\nyear,speed\n1,23.6\n2,\n\n,\n3\n4,na\n5,-999.0\n6,30\n\n\n", query);
        Assert.That(
            column.Summary,
            Is.EqualTo("2 values from column \"speed\" of wind.csv; 4 empty cells, 2 empty rows and 1 title row passed over."));
    }

    [TestCase("year;speed\n1;1,234\n2;2,5\n", 1.234)]
    [TestCase("depth;speed\n0,5;1,234\n", 1.234)]
    [TestCase("year;speed\n1;1.234\n2;1.002,5\n", 1234)]
    [TestCase("year,speed\n1,1.234\n2,987\n", 1.234)]
    [TestCase("speed\n1.234\n2.345\n", 1.234)]
    [TestCase("speed\n12.5%\n", 0.125)]
    public void TheRestOfTheFileSettlesWhatAMarkMeans(string text, double first) => Assert.That(Read(text).Values[0], Is.EqualTo(first));

    [TestCase('.', 1234)]
    [TestCase(',', 1.234)]
    public void OrTheUserDoes(char mark, double value) =>
        Assert.That(Read("year;speed\n1;1,234\n", new("wind.csv") { Name = "speed", DecimalMark = mark }).Values[0], Is.EqualTo(value));

    [TestCase("year;speed\n1;12\n2;1,234\n", "ambiguous-number", "Row 3")]
    [TestCase("year;speed\n1;1.234\n", "ambiguous-number", "Row 2")]
    [TestCase("speed\n987\n1.234\n", "ambiguous-number", "Row 3")]
    [TestCase("year;speed\n1;23,6\n2;1.234\n", "ambiguous-number", "Row 3")]
    [TestCase("year;speed\n1;23,6\n2;24.1\n", "ambiguous-number", "Row 3")]
    [TestCase("year,speed\n1,calm\n2,3\n", "bad-cell", "Row 2")]
    [TestCase("note,speed\n\"a\nb\",1\n\nc,#N/A\n", "bad-cell", "Row 5")]
    [TestCase("year,speed\n1,NaN\n", "bad-cell", "Row 2")]
    [TestCase("year,speed\n1,1e999\n", "bad-cell", "Row 2")]
    [TestCase("year;speed\n1;01.02.2024\n", "bad-cell", "Row 2")]
    [TestCase("year,speed\n1,23,6\n", "bad-cell", "has 3 cells")]
    [TestCase("year,speed,\n1,23,6\n", "bad-cell", "has 3 cells")]
    [TestCase("year,speed\n1,2\n2,3\nMean:,2.5\n", "bad-cell", "Row 4")]
    [TestCase("year,speed\n1,2\n2,3\nTotal,5\n", "bad-cell", "Row 4")]
    [TestCase("speed,note\n1,5\" hail\n2,\n3,6\" hail\n", "bad-cell", "Row 2")]
    [TestCase("year,speed (m/s)\n1,2\n", "unknown-column", "Did you mean \"speed (m/s)\"?")]
    [TestCase("speed,speed\n1,2\n", "unknown-column", "Columns 1 and 2")]
    [TestCase("year,speed\n", "not-a-table", "no numbers")]
    [TestCase("\n\n", "not-a-table", "is empty")]
    [TestCase("PK\u0003\u0004", "not-a-table", "workbook")]
    public void WhatCannotBeReadForSureIsAnErrorWithItsRow(string text, string code, string words)
    {
        var error = Assert.Throws<ScriptException>(() => Read(text))!.Diagnostic;
        Assert.That(error.Code, Is.EqualTo(code));
        Assert.That(error.ToString(), Does.Contain(words));
    }

    [Test]
    public void TwoWholeNumbersWithoutAHeaderMayBeOneDecimal() => Assert.That(
        Assert.Throws<ScriptException>(() => Read("23,6\n24,1\n", new("wind.csv") { Number = 1 }))!.Diagnostic.Code,
        Is.EqualTo("ambiguous-number"));

    private static CsvColumn Read(string text, CsvQuery? query = null) =>
        CsvColumn.Read(Encoding.UTF8.GetBytes(text), query ?? new("wind.csv") { Name = "speed" });
}
