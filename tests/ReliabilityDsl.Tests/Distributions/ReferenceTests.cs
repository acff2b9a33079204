using System.Globalization;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Tests.Distributions;

/// <summary>Against mpmath at 45 digits: reference.py wrote the table, and describes its columns.</summary>
public class ReferenceTests
{
    private const double Tolerance = 1e-9;

    private static readonly double[] Levels = [1e-15, 1e-9, 1e-3, 0.3];

    private static IEnumerable<TestCaseData> Rows() =>
        File.ReadLines(Path.Combine(Scripts.Root, "tests", "ReliabilityDsl.Tests", "Distributions", "reference.tsv"))
            .Select(line => line.Split('\t'))
            .Select(cells => new TestCaseData(cells[0], cells[1..]).SetArgDisplayNames(cells[0]));

    [TestCaseSource(nameof(Rows))]
    public void AgreesWithMpmathAndConforms(string expression, string[] cells)
    {
        var d = Stated.Of(expression);
        var (mean, sd) = (Number(cells[0]), Number(cells[1]));
        using var all = Assert.EnterMultipleScope();
        Assert.That(
            double.IsFinite(d.Mean) ? d.Mean : double.NaN, Is.EqualTo(mean).Within(1e-8 * (sd > 0 ? Math.Abs(mean) + sd : 1)), "mean");
        Assert.That(double.IsFinite(d.StandardDeviation) ? d.StandardDeviation : double.NaN, Is.EqualTo(sd).Within(1e-6).Percent, "sd");
        foreach (var (i, cell) in cells[2..].Index())
        {
            var (p, isUpper, point) = (Levels[i / 2], i % 2 == 1, Array.ConvertAll(cell.Split(' '), Number));
            var (x, tail, pdf) = (point[0], point[1], point[2]);
            var where = $"{(isUpper ? "above" : "below")} {p.ToString("G", CultureInfo.InvariantCulture)}";
            Assert.That(isUpper ? d.Isf(p) : d.Quantile(p), Is.EqualTo(x).Within(Tolerance * Math.Abs(x)), $"quantile {where}");

            // Next to a bound that is not 0, the rounding of the bound or of x − bound is itself more than 1e-9 of the tail.
            var rounding = 2 * Special.Ulp(x) * (double.IsNaN(pdf) ? 0 : pdf);
            Assert.That(isUpper ? d.Sf(x) : d.Cdf(x), Is.EqualTo(tail).Within(Tolerance * tail + rounding), $"tail {where}");
            if (rounding < 1e-8 * tail)
                Assert.That(d.Pdf(x), Is.EqualTo(pdf).Within(1e-4).Percent, $"pdf {where}");
        }

        Stated.AssertConforms(d);
    }

    private static double Number(string text) => text == "nan" ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture);
}
