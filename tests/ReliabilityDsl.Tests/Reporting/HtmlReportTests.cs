using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ReliabilityDsl.Reporting;
using ReliabilityDsl.Reporting.Html;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Reporting.Plots;
using ReliabilityDsl.Results;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Tests.Cli;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Tests.Reporting;

public class HtmlReportTests
{
    private const string Margin = "let R ~ Normal(5, 0.8)\nlet S ~ Normal(2, 0.6)\nlet g = R - S\n";

    [Test]
    public void DrawsEveryKindOfFigureAsSvgThatStandsAlone()
    {
        var figures = new RunFigures(EveryKind.Run.Record).All;
        Assert.That(figures.Select(figure => figure.Name), Is.SupersetOf(new[]
        {
            "density-Y", "density-N", "density-T", "fit-D-probability", "fit-D-histogram", "first-standard-space", "first-importance",
            "sampled-convergence", "sized-design", "swept-sweep-beta", "swept-sweep-pf", "sensitive-elasticities", "levels-subset-levels",
            "spread-histogram-Q", "single-standard-space", "learned-evaluations",
        }));
        Assert.That(
            figures.Select(figure => XElement.Parse(figure.Svg).Name.ToString()), Has.All.EqualTo("{http://www.w3.org/2000/svg}svg"));
        Assert.That(figures.Select(figure => figure.Svg), Has.None.Contains("NaN"));
        Assert.That(figures.Single(figure => figure.Name == "density-Y").Svg, Does.Contain(">Y (ksi)<"));
    }

    [Test]
    public void AScriptsTextStaysTextAndNothingIsFetched() =>
        Assert.That(EveryKind.Run.ToHtml(explain: true),
            Does.Contain(Page.Escape(EveryKind.Hostile)).And.Not.Match(@"<script|<img|<link|href=|@import|url\([^#]"));

    [Test]
    public void StartsWithTheAnswerAndEndsWithWhatRepeatsIt()
    {
        using var scratch = new Scratch();
        var script = scratch.Write("a.rel", "let m = 1\n" + Margin + "form g\nmcs(g, samples = 1e5)");
        var html = Script.RunFile(script, new RunOptions { Seed = 77, Overrides = new Dictionary<string, string> { ["m"] = "2 * 3" } })
            .ToHtml();
        var hash = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(script)));
        string[] parts =
            ["An estimate by <code>mcs</code>", "<h2>Script", "<math", "<h2>Variables", "<h2>FORM of g", "--set 'm=2 * 3' --seed 77", hash];
        Assert.That(parts.Select(part => html.IndexOf(part, StringComparison.Ordinal)), Is.Ordered.And.All.Positive);
    }

    [Test]
    public void NoNumberHeadsAReportWithAnUntrustworthyResult()
    {
        var summary = Summary.Of(Scripts.Run(Margin + "let h = R^3 - S^2\nform h\nlet short = form(h, maxIterations = 1)").Record).ToList();
        Assert.That(summary.OfType<Answer>(), Is.Empty);
        Assert.That(summary[0], Is.EqualTo(new Prose("No trustworthy answer from short.", Tone.Bad)));
    }

    [TestCase("let a = 1<cm^3>\nform(g + a / 1<cm^3>)\ndesign(g + a / 1<cm^3>, vary = a, beta = 3.815)", "a = 0.815 cm³")]
    [TestCase("fosm g\nform(R - 2 * S + 1)\nform g", "β = 3.0000")]
    [TestCase("let a = 1\nsweep(g + a, vary = a, over = [0; 1; 2])", "β = 3.0000 at a = 0")]
    [TestCase("print quantile(Normal(7<kN*m>, 1<kN*m>), 50%)", "7 kN·m")]
    public void OpensWithWhatWasAsked(string script, string answer)
    {
        var html = Scripts.Run(Margin + script).ToHtml();
        Assert.That(Regex.Match(html, "class=\"answer\"><span>(.*?)<").Groups[1].Value, Does.EndWith(answer));
    }

    [Test]
    public void AFailedCheckComesBeforeTheAnswer()
    {
        var first = Summary.Of(Scripts.Run(Margin + "let r = form g\ncheck r.beta > 3.8").Record)[0];
        Assert.That(((Verbatim)first).Tone, Is.EqualTo(Tone.Bad));
    }

    [Test]
    public void NeitherADrawingNorALoneAnswerIsRepeated()
    {
        var twice = new RunFigures(Scripts.Run(Margin + "form g\nform(R - S)").Record).All;
        Assert.That(twice.Select(figure => figure.Svg), Is.Unique);
        Assert.That(Regex.Count(Scripts.Run(Margin + "form g").ToHtml(), "pf = 0.001350"), Is.EqualTo(1));
    }

    [TestCase("W = 815 cm^3.", "W = 815 cm³.")]
    [TestCase("from 2 kN*m to 3 kNm, at 20 degC", "from 2 kN·m to 3 kN·m, at 20 °C")]
    [TestCase("5 kN m and 2 kN / m**2, 3 m in all", "5 kN·m and 2 kN/m², 3 m in all")]
    [TestCase("f (N/mm^2)", "f (N/mm²)")]
    [TestCase("K = 50 MPa*m^0.5 (or 2 N/mm^1.5)", "K = 50 MPa·√m (or 2 N/mm¹·⁵)")]
    [TestCase("FORM of m*g - 2 * s^2 + 1<m^2> - (x^2)", "FORM of m*g - 2 * s^2 + 1<m^2> - (x^2)")]
    public void UnitsAreTypesetAndFormulasAreNot(string text, string typeset) => Assert.That(UnitType.Within(text), Is.EqualTo(typeset));

    [TestCase("de-DE")]
    [TestCase("tr-TR")]
    [TestCase("sv-SE")]
    public void IsTheSameInEveryLocale(string culture)
    {
        var run = Scripts.Run(Margin + "form g\nmcs(g, samples = 2e4)");
        var (invariant, before) = (run.ToHtml(explain: true), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Assert.That(run.ToHtml(explain: true), Is.EqualTo(invariant));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [TestCase("")]
    [TestCase("let X ~ Normal(1, 0)\nform X\nmcs(X - 2, samples = 10)\nsimulate X")]
    [TestCase("let X ~ Gamma(shape = 0.1, scale = 1e-19)\nlet C ~ StudentT(df = 1)\nform(1e-18 - X)\nsimulate(C, samples = 1000)")]
    [TestCase("let X ~ Normal(1e12, 1e-3)\nlet B ~ Bernoulli(p = 1e-9)\nlet a = 1\nsweep(B + a, vary = a, over = [1])\nsimulate(X, " +
        "samples = 1000)")]
    [TestCase("let X[1..2] ~ Normal(0, 1)\nform(sqrt(X[1] + 2) - 0.5 + 0 * X[2])\nform(X[1] + X[2])\nform(30 - X[1] - X[2])")]
    [TestCase("let X ~ Normal(0, 1)\nlet a = 1\nsweep(3 - X + 0 * a, vary = a, over = [1; 2])\ndesign(3 - X + 0 * a, vary = a, beta = 9)")]
    [TestCase("form oops")]
    public void DegenerateRunsStillMakeAReport(string script) =>
        Assert.That(Script.Run(script).ToHtml(explain: true), Does.EndWith("</html>\n").And.Not.Contain("NaN"));

    [TestCase("(a + b) / c * d", "[a+b|c]⋅d")]
    [TestCase("a / b / c", "[a|b⋅c]")]
    [TestCase("a - (b - c) * -d", "a−(b−c)⋅(−d)")]
    [TestCase("a - (b + c)", "a−(b+c)")]
    [TestCase("(-x)^2 - -x^2", "[(−x)|2]−(−[x|2])")]
    [TestCase("(a || b) && c", "(a or b) and c")]
    [TestCase("sigma_y * 2.5e-7", "[σ|y]⋅2.5×[10|−7]")]
    [TestCase("sum [for i in 1..n -> X[i] + 1]", "[∑|i=1|n]([X|i]+1)")]
    [TestCase("norm(linsolve(K + G, f))", "‖[(K+G)|−1] f‖")]
    [TestCase("matmul(transpose A, matmul(B, v))[2]", "[([A|T] (B v))|2]")]
    [TestCase("dot(a, b) * [[1; 2]; [3; x]]", "⟨a,b⟩⋅[[[[1]|[2]]|[[3]|[x]]]]")]
    public void FormulasKeepTheirMeaning(string formula, string layout) =>
        Assert.That(Flat(XElement.Parse(MathMarkup.Of(ScriptParser.ParseExpression(new SourceText(formula, ""))))), Is.EqualTo(layout));

    [Test]
    public void ALongFormulaIsCutWhereALineMayBreak()
    {
        var sum = string.Join(" - ", Enumerable.Repeat("resistance", 8));
        var pieces = MathMarkup.Pieces(ScriptParser.ParseExpression(new SourceText($"min [a / (b * ({sum})); c]", "")));
        var texts = pieces.ConvertAll(piece => Flat(XElement.Parse($"<mrow>{piece}</mrow>")));
        Assert.That(string.Concat(texts), Is.EqualTo($"min([a/(b⋅({sum.Replace(" - ", "−", StringComparison.Ordinal)})), c])"));
        Assert.That(texts.Max(text => text.Length), Is.LessThan(20));
    }

    [Test]
    public void TheShadedRegionOfADiscHasItsArea()
    {
        var disc = new ShadedArea(at => double.Hypot(at.X, at.Y) < 2, reach: 4, cells: 56);
        var area = disc.Patches.Sum(patch => patch.Zip([.. patch.Skip(1), patch[0]], (a, b) => a.X * b.Y - b.X * a.Y).Sum() / 2);
        Assert.That(area, Is.EqualTo(4 * Math.PI).Within(0.2).Percent);
    }

    [TestCase(0.0292, "0.02920")]
    [TestCase(1.13e-19, "1.130e-19")]
    [TestCase(0.00999996, "0.01000")]
    [TestCase(0.9999683, "0.999968")]
    public void ProbabilitiesKeepTheirDigits(double pf, string text) => Assert.That(Digits.Probability(pf), Is.EqualTo(text));

    // Stacked parts (a fraction, a power, a subscript) read as [first|second].
    private static string Flat(XElement element) =>
        !element.HasElements ? Regex.Replace(element.Value, @"\s", " ")
        : element.Name == "mrow" ? string.Concat(element.Elements().Select(Flat))
        : $"[{string.Join('|', element.Elements().Select(Flat))}]";
}
