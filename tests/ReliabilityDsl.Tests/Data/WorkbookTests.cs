using System.IO.Compression;
using MiniExcelLibs;
using ReliabilityDsl.Data;
using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Tests.Data;

public class WorkbookTests
{
    [TestCase(null, new[] { 31.125, 987 })]
    [TestCase("cores", new[] { 28.5 })]
    public void ASheetReadsLikeText(string? sheet, double[] values) => Assert.That(Read(Book(), sheet).Values, Is.EqualTo(values));

    [Test]
    public void AnUnknownSheetIsAnsweredWithThoseThereAre() =>
        Assert.That(Assert.Throws<ScriptException>(() => Read(Book(), "Beams"))!.Diagnostic.Hint, Does.Contain("\"Cubes\" and \"Cores\""));

    [Test]
    public void AWorkbookThatUnpacksPastTheLimitIsRefused()
    {
        using var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        using (var part = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open())
        {
            var zeros = new byte[1_000_000];
            for (var written = 0; written <= Workbook.MostUnpackedBytes; written += zeros.Length)
                part.Write(zeros);
        }

        Assert.That(Assert.Throws<ScriptException>(() => Read(file.ToArray(), null))!.Diagnostic.Message, Does.Contain("when unpacked"));
    }

    private static CsvColumn Read(byte[] book, string? sheet) => CsvColumn.Read(book, new("a.xlsx") { Name = "Strength", Sheet = sheet });

    private static byte[] Book()
    {
        using var file = new MemoryStream();
        file.SaveAs(new Dictionary<string, object>
        {
            ["Cubes"] = new[] { new { Mix = "A; \"wet\"", Strength = 31.125 }, new { Mix = "B", Strength = 987.0 } },
            ["Cores"] = new[] { new { Strength = 28.5 } },
        });
        return file.ToArray();
    }
}
