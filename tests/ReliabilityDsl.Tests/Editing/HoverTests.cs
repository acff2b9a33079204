namespace ReliabilityDsl.Tests.Editing;

public class HoverTests
{
    // 300 ∓ 1.644854 × 30 = 250.65 and 349.35.
    [TestCase(
        "let ‸R ~ Normal(300<MPa>, 30<MPa>)\nlet g = R - (",
        "mean 300 MPa, sd 30 MPa, cov 10%\n5% value 250.65 MPa, 95% value 349.35 MPa")]
    [TestCase("let b = 200<mm>\nlet h = 2 * b\nlet g = (‸h +", "h = 400 mm\nA length")]
    [TestCase("let μ = 3\nprint ‸µ", "μ = 3")]
    [TestCase("let x = 3\nlet f x = ‸x", "A parameter, defined on line 2")]
    [TestCase("let gamma = 1.5\nprint ‸gamma", "gamma = 1.5")]
    [TestCase("let s = { b = 2<m> }\nprint s.‸b", "s.b = 2 m")]
    [TestCase("print ‸form", "First-order reliability")]
    [TestCase("form(g, ‸tolerance = 1e-3)", "How exactly to find the design point")]
    [TestCase("let f = 3<‸kN>", "1 kN = 1000 N")]
    [TestCase("let X ~ Normal(3, 1)\nlet r = form X\nlet ‸b = r.beta", "known once the script is run")]
    [TestCase("let M ~ Normal(3, 1)\nlet ‸X ~ Normal(M, 1)", "Normal given M")]
    public void Says(string script, string expected) => Assert.That(Typed.Of(script).Hovered, Does.Contain(expected));

    [Test]
    public void ListsTheConstantsWithTheirPlaces()
    {
        var typed = Typed.Of("let b = -200<mm>\r\nlet v = 15%\r\nlet X ~ Normal(0, 1)\r\nlet h = 2 * b\r\nlet oops = (");
        Assert.That(
            typed.Script.Check().Constants.Select(constant =>
                (typed.TextOf(constant.Range), constant.Value, constant.Unit, constant.Literal is { } at ? typed.TextOf(at) : null)),
            Is.EqualTo(new[] { ("b", -200, "mm", "-200<mm>"), ("v", 0.15, "", "15%"), ("h", -400, "mm", (string?)null) }));
    }
}
