namespace ReliabilityDsl.Tests.Calculus;

/// <summary>Tables, roots, integrals and equations of constants. Each expected value is a closed form, written beside it.</summary>
internal sealed class ConstantCalculusTests
{
    [TestCase("integrate((fun x -> x^2), 3, 0)", "-9")]
    [TestCase("integrate(sin, 2, 2) + 1", "1")]
    [TestCase("integrate((fun x -> 2), -1, 3)", "8")]
    [TestCase("integrate((fun x -> x^2), 1e-12, 1)", "1 / 3")]
    [TestCase("integrate((fun x -> sin(300 * x)^2), 0, pi)", "pi / 2")]
    [TestCase("integrate((fun x -> x^(-0.9)), 0, 1)", "10")]
    [TestCase("integrate((fun x -> (1 - x)^(-0.9) * x), 0, 1)", "10 - 1 / 1.1")]
    [TestCase("integrate((fun x -> 1 / sqrt(1 - x^2)), -1, 1)", "pi")]
    [TestCase("integrate((fun x -> ln x * ln(1 - x)), 0, 1)", "2 - pi^2 / 6")]
    [TestCase("integrate((fun x -> 1 / sqrt(abs(x - 0.3))), 0, 1)", "2 * sqrt 0.3 + 2 * sqrt 0.7")]
    [TestCase("integrate((fun x -> sin x / x), 0, 1)", "0.946083070367183")] // Si(1), from mpmath
    [TestCase("integrate((fun x -> x / (exp x - 1)), 0, infinity)", "pi^2 / 6")]
    [TestCase("integrate((fun x -> x^20 * exp(-x)), 0, infinity)", "gamma 21")]
    [TestCase("integrate((fun x -> exp x / (1 + exp x)^2), -infinity, infinity)", "1")]
    [TestCase("integrate((fun x -> 1 / (1 + x^2)), -infinity, 1)", "3 * pi / 4")]
    [TestCase("integrate((fun x -> x^(-1.1)), 1, infinity)", "10")]
    [TestCase("integrate((fun x -> exp(-x / 3e8)), 0, infinity)", "3e8")]
    [TestCase("integrate((fun x -> exp(-x) * sin x), 0, infinity)", "0.5")]
    public void IntegratesOverAnyRange(string integral, string exact) => AssertAgree(integral, exact);

    [TestCase("integrate((fun x -> abs(x - 0.001)), 0, 1)", "(0.001^2 + 0.999^2) / 2")]
    [TestCase("integrate(floor, 0, 100.5)", "4950 + 50")]
    [TestCase("integrate((fun x -> if x > 0.41 && x < 0.410001 then 1e6 else 1), 0, 1)", "2 - 1e-6")]
    [TestCase("integrate((fun x -> if (x - 0.41)^2 < 1e-10 then 1 else 0), 0, 1)", "2e-5")]
    [TestCase("integrate((fun x -> max(0, 1e-6 - (x - 0.2) * (x - 0.2))), 0, 9)", "4e-9 / 3")]
    [TestCase("integrate((fun x -> if sin(40 * x) > 0.9999 then 1 else 0), 0, 2 * pi)", "2 * acos 0.9999")]
    [TestCase("integrate((fun x -> 1 + exp(-((x - 0.377) / 1e-6)^2)), 0, 1)", "1 + 1e-6 * sqrt pi")]
    [TestCase("integrate((fun x -> exp(-(x - 5000)^2)), -infinity, infinity)", "sqrt pi")]
    [TestCase("integrate((fun x -> exp(-(ln x - 7)^2 / 1e-6) / x), 0, infinity)", "1e-3 * sqrt pi")]
    [TestCase("integrate((fun x -> 1 + 2e10 * x * exp(-1e10 * x^2)), 0, 1)", "2")]
    [TestCase("integrate((fun x -> exp(-1e6 * (x * x - 3 * x + 2.25))), 0, 100)", "1e-3 * sqrt pi")]
    [TestCase("integrate((fun x -> 1 + 1e-12 / ((x - 0.3)^2 + 1e-12)), 0, 1)", "1 + 1e-6 * (atan 7e5 + atan 3e5)")]
    [TestCase("integrate((fun x -> Phi((x - 0.31) / 1e-6) - Phi((x - 0.32) / 1e-6)), 0, 9)", "0.01")]
    [TestCase("integrate((fun x -> 1 / cosh((x - 0.31) / 1e-5)), 0, 9)", "1e-5 * pi")]
    [TestCase("integrate((fun x -> x * pdf(Normal(377, 0.01), x)), 0, infinity)", "377")]
    [TestCase("integrate((fun x -> pdf(Uniform(3, 3.001), x)), 0, 10)", "1")]
    [TestCase("integrate(interpolate([0; 4; 4.001; 4.002; 9], [0; 0; 1; 0; 0]), 0, 9)", "0.001")]
    public void MissesNoKinkJumpOrPeak(string integral, string exact) => AssertAgree(integral, exact);

    [TestCase("root(cos, 3, 0)", "pi / 2")]
    [TestCase("root((fun x -> x^3 - 8e-27), -1, 1)", "2e-9")]
    [TestCase("root((fun x -> ln x - 20), 0, infinity)", "exp 20")]
    [TestCase("root((fun x -> sign(x - 0.3) * abs(x - 0.3)^(1 / 3) + 1e-9), 0, 1)", "0.3")]
    [TestCase("root((fun b -> integrate(exp, 0, b) - 4), 0, 9)", "ln 5")]
    [TestCase("integrate((fun y -> root((fun x -> x^3 - y), 0, 2)), 0, 1)", "0.75")]
    [TestCase("integrate((fun x -> integrate((fun y -> x * y), 0, x)), 0, 2)", "2")]
    [TestCase("ode((fun t y -> y), 1, 10, 0)", "exp(-10)")]
    [TestCase("ode((fun t y -> t^7), 0, 0, 2)", "32")]
    [TestCase("ode((fun t y -> [y[2]; -y[1]]), [0; 1], 0, 100)[1]", "sin 100")]
    [TestCase("ode((fun t y -> -1000 * (y - 2)), 0, 0, 1)", "2")]
    [TestCase("ode((fun t y -> if y < 1 then 1 else 3), 0, 0, 2)", "4")]
    [TestCase("ode((fun t y -> if t > 0.41 && t < 0.411 then 1000 else 0), 0, 0, 9)", "1")]
    [TestCase("ode((fun t y -> abs(t - 3.3) * 1e8 * exp(-1e8 * (t - 3.3)^2)), 1, 0, 9)", "2")]
    [TestCase("interpolate([0; 1; 3], [0; 2; 3], 5, outside = \"extend\")", "4")]
    [TestCase("interpolate([0; 1; 3], [1; 2; 3], -5, outside = \"hold\")", "1")]
    [TestCase("sum(interpolate([0; 1; 3], [0; 2; 3], [0.5; 3]))", "4")]
    [TestCase("quantile(Custom(pdf = (fun x -> integrate((fun t -> 1), 0, x)), lower = 0, upper = 1), 0.25)", "0.5")]
    [TestCase("mean(Custom(pdf = interpolate([0; 1; 4], [0; 1; 0]), lower = 0, upper = 4))", "5 / 3")]
    public void SolvesAndNests(string expression, string exact) => AssertAgree(expression, exact);

    [TestCase("integrate((fun x -> 2<kN/m> * x), 0, 3<m>)", "9<kN m>")]
    [TestCase("integrate((fun t -> exp(-t / 2<yr>)), 0, infinity)", "2<yr>")]
    [TestCase("root((fun h -> h^2 - 4<m^2>), 0, 5000<mm>)", "2<m>")]
    [TestCase("interpolate([0; 2<m>], [0; 8<kN>], 500<mm>)", "2<kN>")]
    [TestCase("ode((fun t y -> [y[2]; 10<m/s^2>]), [0; 0], 0, 2<s>)[1]", "20<m>")]
    [TestCase("ode((fun t y -> [y[2]; -y[1] / 1<s^2>]), [1<m>; 0], 0, 2<s>)[2]", "-sin 2 * 1<m/s>")]
    public void CarriesUnits(string expression, string exact) => AssertAgree(expression, exact);

    [TestCase("root((fun x -> x^2 + 1), 0, 1)", "no-solution", "same sign")]
    [TestCase("root(tan, 1, 2)", "no-solution", "pole")]
    [TestCase("root((fun x -> 1 / x), -1, 2)", "no-solution", "pole")]
    [TestCase("root((fun x -> floor x - 0.5), 0, 2)", "no-solution", "jump")]
    [TestCase("root(ln, -1, 2)", "no-solution", "undefined at -1")]
    [TestCase("integrate((fun x -> 1 / x), 0, 1)", "no-solution", "diverges")]
    [TestCase("integrate((fun x -> 1 / x), -1, 1)", "no-solution", "diverges")]
    [TestCase("integrate((fun x -> 1 / (x - 0.3)^2), 0, 1)", "no-solution", "near 0.3")]
    [TestCase("integrate((fun x -> 1 / (x * ln x)), 2, infinity)", "no-solution", "at infinity")]
    [TestCase("integrate(exp, 0, infinity)", "no-solution", "integrate")]
    [TestCase("integrate(sin, 0, infinity)", "no-solution", "diverges")]
    [TestCase("integrate(tan, 0, 3)", "no-solution", "1.571")]
    [TestCase("integrate(sqrt, -0.001, 1)", "no-solution", "undefined")]
    [TestCase("integrate(floor, 0, 1e18)", "no-solution", "more than 20,000")]
    [TestCase("integrate((fun x -> sin(1e7 * x)), 0, 1)", "no-solution", "limit")]
    [TestCase("integrate((fun x -> 1e12 * exp(-((x - 0.3) / 1e-12)^2)), 0, 1)", "no-solution", "near 0.3")]
    [TestCase("integrate(interpolate([0; 1; 2], [0; 1; 0]), 0, 3)", "no-solution", "undefined")]
    [TestCase("ode((fun t y -> y^2), 1, 0, 2)", "no-solution", "near t = 1")]
    [TestCase("ode((fun t y -> 1 / (t - 0.7)), 1, 0, 2)", "no-solution", "near t = 0.7")]
    [TestCase("ode((fun t y -> -1e9 * (y - cos t)), 0, 0, 1)", "no-solution", "stiff")]
    [TestCase("ode((fun t y -> -y), 1, 0, infinity)", "no-solution", "not finite")]
    [TestCase("ode((fun t y -> [1; 2]), [0], 0, 1)", "out-of-range", "2 rates")]
    [TestCase("interpolate([0; 1<m>], [0; 1], 2<m>)", "no-solution", "at 2 m, outside")]
    [TestCase("interpolate([0; 1; 1], [0; 1; 2], 0.5)", "bad-table", "must rise")]
    [TestCase("interpolate([0; 1], [0], 0.5)", "bad-table", "2 xs but 1")]
    [TestCase("interpolate([0; infinity], [0; 1], 0.5)", "bad-table", "finite")]
    [TestCase("integrate(3, 0, 1)", "wrong-kind", "function")]
    public void SaysWhyThereIsNoValue(string expression, string code, string words)
    {
        var error = Scripts.Error($"let x = {expression}");
        Assert.That(error.Message, Does.Contain(words));
        Assert.That(error.Code, Is.EqualTo(code));
    }

    [TestCase("integrate((fun x -> x), 1<m>, 2<s>)")]
    [TestCase("interpolate([0; 1<m>], [0; 1], 1<s>)")]
    [TestCase("ode((fun t y -> -y), 1<m>, 0, 1<s>)")]
    public void RefusesUnlikeDimensions(string expression) =>
        Assert.That(Scripts.Error($"let x = {expression}").Code, Is.EqualTo(Scripts.Error("let x = 1<m> + 1<s>").Code));

    private static void AssertAgree(string expression, string exact) =>
        Assert.That(Scripts.Value($"({expression}) / ({exact})"), Is.EqualTo(1).Within(2e-9));
}
