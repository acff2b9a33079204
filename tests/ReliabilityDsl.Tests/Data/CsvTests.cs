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
    [TestCase("year   speed (m/s)\n1980    23.6\n1981 -1026.5\n1982    30\n")]
    [TestCase("year\u00A0\u00A0speed\n1980\u00A0\u00A023.6\n1981 \u00A0-1\u00A0026.5\n1982\u00A0\u00A0\u00A030\n")]
    [TestCase("#YY speed\n#yr m/s\n1980 23.6\n1981 -1026.5\n1982 30\n")]
    [TestCase("site\t\tspeed\nA\t\t23.6\nLongbridge\t-1026.5\nC\t\t30\n")]
    [TestCase("site\tspeed\n5s\t14n\nA\t23.6\nB\t-1026.5\nC\t30\n")]
    [TestCase("year,speed [m/s]\n,m/s\n1,2.36D+01\n2,NA\n3,-1026.5\n4,NaN\n5,30\n#6,99.9\n")]
    [TestCase("year,speed\n,-\n1,23.6\n2,-1026.5\n3,30\n")]
    [TestCase("no,speed\n#1,23.6\n#2,-1026.5\n#3,30\n")]
    [TestCase("note,speed\n5\" hail,23.6\n,-1026.5\n6\" hail,30\n")]
    public void EveryWayOfSavingAColumnReadsTheSame(string text) => Assert.That(Read(text).Values, Is.EqualTo(Speeds));

    [Test]
    public void EveryEncodingReadsTheSame([Values(65001, 1200, 1201, 1252)] int codePage)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] content = [.. encoding.GetPreamble(), .. encoding.GetBytes("Böe;Jahr\n23,6;1\n-1026,5;2\n30;3\n")];
        Assert.That(CsvColumn.Read(() => new MemoryStream(content), new("wind.csv") { Name = "BÖE" }).Values, Is.EqualTo(Speeds));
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
    [TestCase("year,speed\n1,1e999\n", "bad-cell", "Row 2")]
    [TestCase("year;speed\n1;01.02.2024\n", "bad-cell", "Row 2")]
    [TestCase("year,speed\n1,23,6\n", "bad-cell", "has 3 cells")]
    [TestCase("year,speed,\n1,23,6\n", "bad-cell", "has 3 cells")]
    [TestCase("year,speed\n1,2\n2,3\nMean:,2.5\n", "bad-cell", "Row 4")]
    [TestCase("year,speed\n1,2\n2,3\nTotal,5\n", "bad-cell", "Row 4")]
    [TestCase("speed,note\n1,\"hail\n2,\n3,rain\n", "bad-cell", "Row 2")]
    [TestCase("year,speed max\n1,2\n", "unknown-column", "Did you mean \"speed max\"?")]
    [TestCase("speed (m/s),speed (mph)\n1,2\n", "unknown-column", "Columns 1 and 2")]
    [TestCase("year speed gust\n1 2 3\n2 3 4\n3 9\n4 5 6\n", "bad-cell", "Row 4")]
    [TestCase("year,speed\n1,23.6\n2,22.0\n3,26.7\n4,31.2\nMedel,25.9\n", "bad-cell", "25.9 is the mean")]
    [TestCase("year,speed\n1,23.6\n2,22.0\n3,26.7\n4,31.2\nHögst,31.2\n", "bad-cell", "31.2 is the largest")]
    [TestCase("speed\n23.6\n22.0\n26.7\n31.2\n25.88\n4.05\n", "bad-cell", "Row 6")]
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

    [TestCase("speed\n23.6\n22.0\n26.7\n31.2\n25.9\n", "25.9 equals the mean")]
    [TestCase("speed\n23.6\n-999\n26.7\n31.2\n20.1\n", "-999 is far")]
    [TestCase("speed\n1.2\n99.0\n1.5\n2.1\n1.4\n", "99.0 is far")]
    [TestCase("year,speed\n1,23.6\n2,22.0\n3,26.7\n4,31.2\nFractile,19.2\n", "\"Fractile\"")]
    public void ADoubtfulValueIsKeptAndPointedOut(string text, string words)
    {
        var column = Read(text);
        Assert.That(column.Values, Has.Length.EqualTo(5));
        Assert.That(column.Doubts.Single().Message, Does.Contain(words));
    }

    [TestCase("year,speed\n1,23.6\n2,22.0\n3,26.7\n4,31.2\n5,25.9\n")]
    [TestCase("speed\n97\n99\n104\n92\n95\n")]
    public void APlainObservationIsNot(string text) => Assert.That(Read(text).Doubts, Is.Empty);

    [TestCase("no load\n1 235.4\n2 310.0\n", "ambiguous-number")]
    [TestCase("speed\n3l.2\n>40\n23.6\n22.0\n", "bad-cell")]
    public void AnUnnamedColumnIsNotGuessedAt(string text, string code) =>
        Assert.That(Assert.Throws<ScriptException>(() => Read(text, new("wind.csv")))!.Diagnostic.Code, Is.EqualTo(code));

    [Test]
    public void TwoWholeNumbersWithoutAHeaderMayBeOneDecimal() => Assert.That(
        Assert.Throws<ScriptException>(() => Read("23,6\n24,1\n", new("wind.csv") { Number = 1 }))!.Diagnostic.Code,
        Is.EqualTo("ambiguous-number"));

    private static CsvColumn Read(string text, CsvQuery? query = null) =>
        CsvColumn.Read(() => new MemoryStream(Encoding.UTF8.GetBytes(text)), query ?? new("wind.csv") { Name = "speed" });
}
