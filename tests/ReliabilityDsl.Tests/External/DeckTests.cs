using System.Globalization;
using System.Text;
using ReliabilityDsl.External.Decks;

namespace ReliabilityDsl.Tests.External;

[SetCulture("de-DE")]
public class DeckTests
{
    // C's forms are as printf writes them.
    [TestCase("12.5e", 210000, " 2.10000e+05")]
    [TestCase("%.3E", -0.00012345, "-1.234E-04")]
    [TestCase("10.3f", 2.5, "     2.500")]
    [TestCase("5d", 41.6, "   42")]
    [TestCase(".4g", 3.14159, "3.142")]
    [TestCase("D12.4", 1000, "  1.0000D+03")]
    [TestCase("F8.0", 210, "    210.")]
    [TestCase("I3", -0.2, "  0")]
    [TestCase("8", 210, "    210.")]
    [TestCase("8", 1234.56789, "1234.568")]
    [TestCase("8", 2.123456e11, "2.123E11")]
    [TestCase("8", -1.23456e-7, "-1.23E-7")]
    public void AFormatWritesItsField(string format, double value, string expected) =>
        Assert.That(FieldFormat.Parse(format)!.Write(value), Is.EqualTo(expected));

    [Test]
    public void TheDefaultFormatFitsTwentyColumns() =>
        Assert.That(FieldFormat.Default.Write(-Math.PI * 1e-100), Is.EqualTo("-3.14159265359E-100").And.Length.AtMost(20));

    [TestCase("s")]
    [TestCase("12.5x")]
    [TestCase("1000.2f")]
    [TestCase(".40e")]
    public void AWrongFormatIsNone(string format) => Assert.That(FieldFormat.Parse(format), Is.Null);

    [TestCase("1.0D+03", 1000)]
    [TestCase(" -.25d-1 ", -0.025)]
    [TestCase("0.1234+103", 0.1234e103)]
    [TestCase("1.234-5", 1.234e-5)]
    [TestCase("+7.", 7)]
    [TestCase("NaN", null)]
    [TestCase("********", null)]
    [TestCase("1,5", null)]
    [TestCase("1e999", null)]
    [TestCase("12-100", null)]
    public void NumbersAreReadAsProgramsPrintThem(string text, double? expected) =>
        Assert.That(PrintedNumber.Parse(text), Is.EqualTo(expected));

    [TestCase("utf-8")]
    [TestCase("utf-16")]
    [TestCase("utf-16BE")]
    public void ATemplateWithAByteOrderMarkIsWrittenAsPlainUtf8(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var template = new Template([.. encoding.GetPreamble(), .. encoding.GetBytes("σ = {{ σ }}\r\n")]);
        Assert.That(template.Fill(placeholder => placeholder.Name == "σ" ? "1" : "?"), Is.EqualTo("σ = 1\r\n"u8.ToArray()));
    }

    [Test]
    public void ATemplateKeepsAllButItsPlaceholders()
    {
        var template = new Template(Encoding.Latin1.GetBytes("20 °C {{1, 2}, {3}} {{{x}}} {{x:5d}}"));
        var filled = template.Fill(placeholder => placeholder.Label.Length.ToString(CultureInfo.InvariantCulture));
        Assert.That(Encoding.Latin1.GetString(filled), Is.EqualTo("20 °C {{1, 2}, {3}} {1} 4"));
    }

    [TestCase(null, "working\r\n 2.5 \r\n\r\n", 2.5)]
    [TestCase(@"^u = (\S+)$", "u = 1\r\nu = 2.0D+01\r\ndone", 20)]
    [TestCase(@"\d+\.\d+", "about 3.25 mm", 3.25)]
    [TestCase(@"^(\d\.\d+)", "1.234-5.678", 1.234)]
    [TestCase(@"^(.{9})", "1.234E+01-5.678E-01", 12.34)]
    [TestCase(@"(-\S+)$", "1.234-5.678", -5.678)]
    [TestCase(@"(\S+)$", "1.234 -5", -5)]
    public void TheLastMatchIsRead(string? pattern, string output, double expected) =>
        Assert.That(new OutputReader(null, pattern).Read(output), Is.EqualTo(new Reading(expected, null)));

    [TestCase(null, "", "is empty")]
    [TestCase(null, "1.5\n\u001b[2Jdone", "'[2Jdone'")]
    [TestCase("u = (.*)", "v = 1", "matches nothing")]
    [TestCase("u = ([0-9.E+-]+)", "u = 1.0D+03", "leaves out its exponent")]
    [TestCase("u = ([0-9.]+)", "u = 1.234-105", "leaves out its exponent")]
    [TestCase("u = ([0-9.]+)", "u = 1.234-5 mm", "leaves out its exponent")]
    [TestCase("[0-9.]+", "u = 1.234-105", "only the exponent")]
    [TestCase("-?[0-9.]+", "u = 1.234E-05", "only the exponent")]
    public void AnOutputWithoutANumberSaysWhy(string? pattern, string output, string reason)
    {
        var reading = new OutputReader(null, pattern).Read(output);
        Assert.That(reading.Value, Is.NaN);
        Assert.That(reading.Fault!.Replace("' ", "'", StringComparison.Ordinal), Does.Contain(reason));
    }
}
