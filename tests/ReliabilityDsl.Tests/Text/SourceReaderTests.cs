using System.Text;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Files;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Tests.Text;

public class SourceReaderTests
{
    private const string Script = "// Übung – 3 €\r\nlet Fläche = 60\r\n";

    [Test]
    public void EveryEncodingReadsTheSame([Values(65001, 1200, 1201, 1252)] int codePage, [Values] bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        Assert.That(TextDecoder.Decode([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Script)]), Is.EqualTo(Script));
    }

    [Test]
    public void Utf32IsKnownByItsMark([Values] bool bigEndian)
    {
        var encoding = new UTF32Encoding(bigEndian, byteOrderMark: true);
        Assert.That(TextDecoder.Decode([.. encoding.GetPreamble(), .. encoding.GetBytes(Script)]), Is.EqualTo(Script));
    }

    [TestCase("PK\u0003\u0004...", "office document")]
    [TestCase("{\\rtf1 let a = 1}", "rich-text")]
    [TestCase("\u007fELF\0\0\0\0\u0001", "binary")]
    public void ADocumentIsRefusedByName(string content, string kind) =>
        Assert.That(Assert.Throws<ScriptException>(() => SourceReader.Read(Encoding.Latin1.GetBytes(content), "a.rel", null))!.Message,
            Does.Contain(kind));

    [Test]
    public void AFileOverTheLimitIsRefused() =>
        Assert.That(Assert.Throws<ScriptException>(() => SourceReader.Read(new byte[Limits.ScriptBytes + 1], "a.rel", null))!.Message,
            Does.Contain("limit"));
}
