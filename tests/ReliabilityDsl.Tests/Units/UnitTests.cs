using System.Text.Json;

namespace ReliabilityDsl.Tests.Units;

internal sealed class UnitTests
{
    // Factors from NIST Special Publication 811, appendix B, to its seven digits.
    [TestCase("1<ksi> / 1<MPa>", 6.894757)]
    [TestCase("1<kip> / 1<kN>", 4.448222)]
    [TestCase("1<psf> / 1<Pa>", 47.88026)]
    [TestCase("1<lb/ft^3> / 1<kg/m^3>", 16.01846)]
    [TestCase("1<slug> / 1<kg>", 14.59390)]
    [TestCase("1<lbf*ft> / 1<N*m>", 1.355818)]
    [TestCase("1<in^4> / 1<m^4>", 4.162314e-7)]
    [TestCase("1<mph> / 1<km/h>", 1.609344)]
    [TestCase("1<degF> / 1<K>", 0.5555556)]
    public void ConvertsByThePublishedFactor(string ratio, double expected) =>
        Assert.That(Scripts.Value(ratio), Is.EqualTo(expected).Within(5e-5).Percent);

    [TestCase("1<pcf> * 1<ft> / 1<psf>", 1)]
    [TestCase("1<yr> / 1<day>", 365.25)]
    [TestCase("sin 30<deg>", 0.5)]
    [TestCase("sqrt(4<m> * 9<m>) / 1<cm>", 600)]
    [TestCase("100<MPa> * sqrt(40<mm>) / 1<MPa*m^0.5>", 20)]
    [TestCase("(8<m^3>)^(1/3) / 1<m>", 2)]
    [TestCase("max(0, 2<kN> - 500<N>) / 1<kN>", 1.5)]
    [TestCase("(fun a -> a * a) 3<mm> / 1<mm^2>", 9)]
    [TestCase("sum([1; 2] * 1<km>) / 1<m>", 3000)]
    [TestCase("length [1<yr>..50<yr>] + length [0..500<mm>..2<m>]", 55)]
    [TestCase("2<in> + 1<ft>", 14)]
    [TestCase("quantile(Uniform(0, 2<kN>), 25%)", 0.5)]
    [TestCase("pdf(Uniform(0, 2<kN>), 1000<N>) * 1<kN>", 0.5)]
    [TestCase("mean(Exponential(rate = 0.5<1/yr>))", 2)]
    [TestCase("mean(Custom(pdf = fun x -> exp(-x / 5<mm>), lower = 0))", 5)]
    [TestCase("mean(Custom(quantile = fun p -> 4<kN> * p))", 2)]
    [TestCase("mean(Truncated(Uniform(0, 4<m>), upper = 200<cm>))", 1)]
    [TestCase("0.17<MPa> * sqrt(25000<kPa> / 1<MPa>)", 0.85)]
    public void ComputesWithDimensions(string expression, double expected) =>
        Assert.That(Scripts.Value(expression), Is.EqualTo(expected).Within(1e-9));

    [TestCase("let a = 1<MPa> - 1<kN>", "a stress", "a force")]
    [TestCase("let a = 1<m> < 2", "a length", "2<m>")]
    [TestCase("let a = ln 3<mm>", "plain number", "/ 1<mm>")]
    [TestCase("let a = 2<MPa> - 0.17 * sqrt 30<MPa>", "square root of a stress", "sqrt(fc / 1<MPa>)")]
    [TestCase("let a = 1<kip> + 1<lb>", "a mass", "lbf")]
    [TestCase("let a = Normal(1<kN>, 2<m>)", "a force", "a length")]
    [TestCase("let a = Normal(mean = 1<kN>, sd = 2)", "a force", "2<kN>")]
    [TestCase("let a = Gamma(shape = 2<m>, scale = 1)", "plain number", "shape")]
    [TestCase("let a = cdf(Normal(0, 1<m>), 2<s>)", "a time", "a length")]
    [TestCase("let X ~ Normal(1<m>, 1<m>)\nlet r = form X\ncheck r.designPoint.X > 1<kN>", "a length", "a force")]
    [TestCase("let X ~ Normal(1, 1)\nlet a = if X > 0 then 1<m> else 1<s>", "a length", "a time")]
    public void MismatchIsNamedBeforeAnythingRuns(string script, string first, string second)
    {
        var error = Script.Check(script).Diagnostics[0];
        Assert.Multiple(() =>
        {
            Assert.That(error.Code, Is.EqualTo("unit-mismatch"));
            Assert.That(error.ToString(), Does.Contain(first).And.Contain(second));
        });
    }

    [Test]
    public void MismatchMarksBothOperands() =>
        Assert.That(Scripts.Error("let a = 2 * 1<MPa> - 1<kN>").Labels.Select(label => label.Span.Text),
            Is.EqualTo(new[] { "2 * 1<MPa>", "1<kN>" }));

    [TestCase("55", 55)]
    [TestCase("55<in^2>", 55)]
    [TestCase("1<ft^2>", 144)]
    public void OverrideTakesTheConstantsOwnUnit(string text, double expected)
    {
        var run = Scripts.Run("let a = 50<in^2>", new() { Overrides = new Dictionary<string, string> { ["a"] = text } });
        Assert.That((run.Values["a"], run.Values.UnitOf("a")), Is.EqualTo((expected, "in^2")));
    }

    [Test]
    public void JsonGivesEachNumbersUnit()
    {
        var run = Scripts.Run("let q = 2<kN>\nlet R ~ Normal(mean = 5000<N>, sd = 1<kN>)\nlet m = q * 3<m>\nlet r = form(R - q)");
        using var document = JsonDocument.Parse(run.ToJson());
        var (root, result) = (document.RootElement, document.RootElement.GetProperty("results")[0]);
        Assert.Multiple(() =>
        {
            Assert.That(root.GetProperty("units").GetProperty("m").GetString(), Is.EqualTo("N*m"));
            Assert.That(root.GetProperty("values").GetProperty("m").GetDouble(), Is.EqualTo(6000));
            Assert.That(root.GetProperty("variables").GetProperty("R").GetProperty("sd").GetDouble(), Is.EqualTo(1000));
            Assert.That(result.GetProperty("designPoint").GetProperty("R").GetDouble(), Is.EqualTo(2000).Within(1e-6));
            Assert.That(result.GetProperty("units").GetProperty("designPoint").GetProperty("R").GetString(), Is.EqualTo("N"));
        });
    }
}
