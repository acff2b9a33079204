using static ReliabilityDsl.Tests.Scripts;

namespace ReliabilityDsl.Tests.Binding;

internal sealed class SlipTests
{
    private const string Given = """
        let F ~ Normal(32<deg>, 3<deg>)
        let T ~ Normal(300<K>, 5<K>)
        let ph = 30<deg>
        let f = 2<Hz>
        let w = sqrt(4000<N/m> / 10<kg>)

        """;

    [TestCase("let a = tan(45 - F / 2)", "doubtful-angle")]
    [TestCase("let a = F > 30", "doubtful-angle")]
    [TestCase("let a = min(F, 35)", "doubtful-angle")]
    [TestCase("let a = Normal(mean = 32<deg>, sd = 3)", "doubtful-angle")]
    [TestCase("let a = Normal(32, 3<deg>)", "doubtful-angle")]
    [TestCase("let a = Truncated(F, upper = 45)", "doubtful-angle")]
    [TestCase("let a = sin 30", "doubtful-angle")]
    [TestCase("let P ~ Normal(32, 3)\nlet a = tan P", "doubtful-angle")]
    [TestCase("let a = Normal(300, 10%)", "doubtful-cov")]
    [TestCase("let v = 10%\nlet a = Gumbel(mean = 300, sd = v)", "doubtful-cov")]
    [TestCase("let a = 40<degC> - 86<degF>", "temperature-scales")]
    [TestCase("let a = T > 40<°C>", "temperature-scales")]
    [TestCase("let a = Uniform(10<degC>, 86<degF>)", "temperature-scales")]
    [TestCase("let a = [1 -2 -3]", "doubtful-list")]
    [TestCase("let a = [1 -2; 3 -4]", "doubtful-list")]
    [TestCase("let a = w - f", "doubtful-frequency")]
    [TestCase("let a = f / w", "doubtful-frequency")]
    [TestCase("let a = 20<rad/s> > f", "doubtful-frequency")]
    public void ASlipGetsAWarning(string line, string code) =>
        Assert.That(Run(Given + line).Diagnostics.Select(diagnostic => diagnostic.Code), Is.EqualTo(new[] { code }));

    [TestCase("let a = [pi / 2 - F; F + 1.5708; F - atan 3; 1 - ph * tan F; F + 0.1; max(F, 0); F + 2<rad>]")]
    [TestCase("let a = [sin 2; sin(30<deg>); cos(10 * pi); sin(30 * pi / 180)]")]
    [TestCase("let a = [for i in 1..40 -> sin i]")]
    [TestCase("let a = [Normal(32<deg>, 0.05); Normal(1.05, 10%); Normal(5%, 1%); Normal(0, 10%); Normal(mean = 300, cov = 10%)]")]
    [TestCase("let a = [20<degC> + 5<K>; 20<degC> - 5<K>; T + 5<degC>; T - 273.15<K> - 20<degC>]")]
    [TestCase("let a = Normal(20<degC>, 2<K>)")]
    [TestCase("let a = [[1 - 2]; [1-2]; [(1 -2)]; [1; -2]; [F -ph; ph -F]; [[1; 2][2 -1]]]")]
    [TestCase("let a = [w / (2 * pi) - f; w - 2 * pi * f; 0.16 * w - f; sqrt(f * f) - f; 1 / 2<s> - f; 20<rad/s> / 2 / pi - f]")]
    public void ACorrectLineGetsNone(string line) => Assert.That(Run(Given + line).Diagnostics, Is.Empty);

    [TestCase("1.1 * ph", 33)]
    [TestCase("-ph / 2", -15)]
    [TestCase("pi / 2 - ph", 60)]
    [TestCase("max(2 * ph, 0) + abs(-ph)", 90)]
    [TestCase("mean [ph; 2 * ph]", 45)]
    [TestCase("ph * 180 / pi", 30)]
    [TestCase("ph / 10<deg>", 3)]
    [TestCase("sin(3 * ph)", 1)]
    [TestCase("2<m> * (6 * ph)", 2 * Math.PI)]
    [TestCase("2 * pi * 1<kHz>", 2000 * Math.PI)]
    public void IsShownInItsUnit(string expression, double shown) =>
        Assert.That(Value(expression, Given), Is.EqualTo(shown).Within(1e-10));

    [TestCase("w", "20 rad/s")]
    [TestCase("w / (2 * pi)", "3.183099 Hz")]
    [TestCase("2 * pi * f", "12.56637 rad/s")]
    [TestCase("2 * w", "40 1/s")]
    public void AnAngularRateIsNeverLabelledHertz(string expression, string shown) =>
        Assert.That(Run($"{Given}print {expression}").ToJson(), Does.Contain($"\"{shown}\""));

    // β = (ph − 21°)/3°.
    [TestCase("sweep(G - 21<deg>, vary = ph, over = [0.9; 1.1] * ph).points[2].beta", 4)]
    [TestCase("sweep(G - 21<deg>, vary = ph, over = [pi / 6]).points[1].beta", 3)]
    [TestCase("design(G - 21<deg>, vary = ph, beta = 4, lower = ph / 2, upper = 2 * ph).value", 33)]
    public void AMultipleOfAnAngleIsAValueOfIt(string expression, double expected) =>
        Assert.That(Value(expression, Given + "let G ~ Normal(ph, 3<deg>)"), Is.EqualTo(expected).Within(1e-3));

    [TestCase("let \u03BC = 3", "\u00B5", 3)]
    [TestCase("let \u2126 = 3", "\u03A9", 3)]
    [TestCase("let \u03BC = 3\nlet \u00B5 = 4", "10 * \u03BC + \u00B5", 34)]
    [TestCase("let profile = 3", "ﬂoor(proﬁle + 0.5)", 3)]
    [TestCase("let x = 3\nlet σ = 2\nlet Δ = 1", "𝑥 * 𝜎 + ∆", 7)]
    [TestCase("let f \u03BC = \u00B5", "f(\u00B5 = 3)", 3)]
    [TestCase("", "sin 90<º> + 5<ºC> / 1<℃>", 6)]
    [TestCase("let \u03BC ~ Normal(3, 1)", "form(\u00B5 - 1).designPoint.\u00B5", 1)]
    [TestCase("let \u03BC = 3\nlet X ~ Normal(\u00B5, 1)", "sweep(X, vary = \u00B5, over = [2]).points[1].beta", 2)]
    [TestCase("let f (a, b) c = a - b * c", "f (7, 2) 3 + f 7 2 3 + f(7, 2, 3)", 3)]
    [TestCase("let f c (a, b) = a - b * c", "sum(map (f 3) [(7, 2); (8, 2)])", 3)]
    [TestCase("let n, s = fold (fun (n, s) x -> (n + 1, s + x)) (0, 0) [2; 4]", "s / n", 3)]
    public void ReadsAsItLooks(string definitions, string expression, double expected) =>
        Assert.That(Value(expression, definitions), Is.EqualTo(expected).Within(1e-6));

    [TestCase("sort", "sorm", false)]
    [TestCase("norm", "form", false)]
    [TestCase("median", "mean", false)]
    [TestCase("asinh", "asin", false)]
    [TestCase("fomr", "form", true)]
    [TestCase("sqr", "sqrt", true)]
    [TestCase("forn", "form", true)]
    [TestCase("gumble", "Gumbel", true)]
    public void OnlyALikelySlipIsCorrected(string typed, string word, bool isSlip) =>
        Assert.That(ReliabilityDsl.Text.Spelling.Mistyped(typed, [word]), Is.EqualTo(isSlip ? word : null));

    [Test]
    public void TheMeanOfAFormulaPointsToSimulate() =>
        Assert.That(Error("let X, Y ~ Normal(0, 1)\nlet m = mean(X + Y)").Hint, Does.Contain("simulate(X + Y)"));
}
