using System.Buffers.Binary;
using System.IO.Compression;
using System.Reflection;
using System.Runtime.Loader;
using MiniExcelLibs;
using ReliabilityDsl.Data;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Data;

public class WorkbookTests
{
    [TestCase(null, new[] { 31.125, 987 })]
    [TestCase("cores", new[] { 28.5 })]
    public void ASheetReadsLikeText(string? sheet, double[] values) => Assert.That(Read(Book(), sheet).Values, Is.EqualTo(values));

    [Test]
    public void AnUnknownSheetIsAnsweredWithThoseThereAre() =>
        Assert.That(Assert.Throws<ScriptException>(() => Read(Book(), "Beams"))!.Diagnostic.Hint, Does.Contain("\"Cubes\", \"Cores\""));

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

    [TestCase("<c r='A3'><f>A2*2</f><v>57</v></c>")]
    [TestCase("<c r='A3' t='inlineStr'><is><t> 57 </t></is></c>")]
    [TestCase("<c r='A3' t='str'><f>TEXT(57,0)</f><v>57</v></c>")]
    [TestCase("<c r='A3' s='2'><v>57</v></c>")]
    [TestCase("<c r='A3' s='3'><v>57</v></c>")]
    public void AFormulaATextOrAFormattedCellGivesItsNumber(string cell) =>
        Assert.That(Read(Sheet(cell), null).Values, Is.EqualTo(new[] { 28.5, 57 }));

    [TestCase("<c r='A3' s='1'><v>45000</v></c>")]
    [TestCase("<c r='A3' t='e'><f>1/0</f><v>#DIV/0!</v></c>")]
    [TestCase("<c r='A3' t='b'><v>1</v></c>")]
    public void ADateAnErrorOrATruthValueIsNoNumber(string cell) => Assert.That(Refusal(Sheet(cell)), Does.StartWith("Row 3"));

    [Test]
    public void AnOldOrEncryptedWorkbookIsNamedAsOne() =>
        Assert.That(Refusal([0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1, 0, 0]), Does.Contain(".xls workbook, or one with a password"));

    [TestCase("XFD", 1_048_576, "cells in a sheet")]
    [TestCase("XFD", 4, "columns in a sheet")]
    public void ASheetThatSpansTooMuchIsRefused(string column, int row, string words) =>
        Assert.That(Refusal(Sheet($"</row><row r='{row}'><c r='{column}{row}'><v>1</v></c>", $"A1:{column}{row}")), Does.Contain(words));

    [Test]
    public void AStrayCellFarBelowDoesNoHarm() =>
        Assert.That(Read(Sheet("</row><row r='60000'><c r='B60000'><v>1</v></c>", "A1:B60000"), null).Values.Single(), Is.EqualTo(28.5));

    [Test]
    public void APartThatUnderstatesItsSizeIsRefused()
    {
        var book = Sheet(new string(' ', 5_000_000) + "<c r='A3'><v>57</v></c>");

        // The sheet is the last part, and its size stands 24 bytes into its entry in the archive's directory.
        BinaryPrimitives.WriteInt32LittleEndian(book.AsSpan(book.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 2000);
        Assert.That(Refusal(book), Does.Contain("damaged"));
    }

    [Test]
    public void FitTakesASheet()
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["a.xlsx"], Book());
        var run = Tool.Run("fit", scratch["a.xlsx"], "--sheet", "Beam tests", "--family", "Normal", "--json");
        Assert.That(run.Json.GetProperty("data")[0].GetProperty("count").GetInt32(), Is.EqualTo(6));
    }

    [TestCase("a.csv", false)]
    [TestCase("a.xlsx", true)]
    public void OnlyAWorkbookLoadsTheLibrary(string name, bool loads)
    {
        using var scratch = new Scratch();
        scratch.Write("a.csv", "Strength\n28.5\n57\n");
        File.WriteAllBytes(scratch["a.xlsx"], Book());

        // A second copy of the engine, whose references are loaded only when it needs them.
        var spy = new Spy();
        var engine = spy.LoadFromAssemblyPath(typeof(CsvColumn).Assembly.Location);
        var columnType = engine.GetType(typeof(CsvColumn).FullName!)!;
        var query = Activator.CreateInstance(engine.GetType(typeof(CsvQuery).FullName!)!, name, null)!;
        query.GetType().GetProperty(nameof(CsvQuery.Name))!.SetValue(query, "Strength");
        Func<Stream> open = () => File.OpenRead(scratch[name]);
        columnType.GetMethod(nameof(CsvColumn.Read))!.Invoke(null, [open, query, CancellationToken.None]);
        Assert.That(spy.Asked.Contains("MiniExcel"), Is.EqualTo(loads));
    }

    private static string Refusal(byte[] book) => Assert.Throws<ScriptException>(() => Read(book, null))!.Diagnostic.Message;

    // Strength, 28.5 and one more row. Style 1 is a date; 2 and 3 are numbers shown with a unit.
    private static byte[] Sheet(string third, string extent = "A1:A3")
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        (string Name, string Xml)[] parts =
        [
            ("xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='S' sheetId='1' r:id='a'/></sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='a' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>"),
            ("xl/styles.xml", $"<styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='0.0 \"m/s\"'/>"
                + "<numFmt numFmtId='165' formatCode='0\\ \\m\\m'/></numFmts>"
                + "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>"),
            ("xl/worksheets/sheet1.xml", $"<worksheet {Main}><dimension ref='{extent}'/><sheetData>"
                + "<row r='1'><c r='A1' t='inlineStr'><is><t>Strength</t></is></c></row><row r='2'><c r='A2'><v>28.5</v></c></row>"
                + $"<row r='3'>{third}</row></sheetData></worksheet>"),
        ];
        using var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                using var part = new StreamWriter(archive.CreateEntry(name).Open());
                part.Write(xml);
            }
        }

        return file.ToArray();
    }

    private static CsvColumn Read(byte[] book, string? sheet) =>
        CsvColumn.Read(() => new MemoryStream(book), new("a.xlsx") { Name = "Strength", Sheet = sheet });

    private static byte[] Book()
    {
        using var file = new MemoryStream();
        file.SaveAs(new Dictionary<string, object>
        {
            ["Cubes"] = new[] { new { Mix = "A; \"wet\"", Strength = 31.125 }, new { Mix = "B", Strength = 987.0 } },
            ["Cores"] = new[] { new { Strength = 28.5 } },
            ["Beam tests"] = new[] { 41.2, 38.7, 44.9, 40.1, 36.3, 43.0 }.Select(load => new { Load = load }).ToArray(),
        });
        return file.ToArray();
    }

    private sealed class Spy : AssemblyLoadContext
    {
        public List<string?> Asked { get; } = [];

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Asked.Add(assemblyName.Name);
            return null;
        }
    }
}
