using ReliabilityDsl.Results;
using ReliabilityDsl.Tests.Distributions;

namespace ReliabilityDsl.Tests.Methods.Proof;

public class NearestPointProofTests
{
    private const string Normals = "let X, Y, Z ~ Normal(0, 1)\n";

    [TestCase("3 - X - 0.1 * Y^2", 3)]
    [TestCase("X + 0.1 * Y^2 - 3", -3)]
    [TestCase("12.5 - abs(X * Y)", 5)]
    public void ProvesTheNearestPoint(string g, double beta)
    {
        var result = Form($"{Normals}let r = form({g})");
        Assert.That((result.IsNearest, result.Beta), Is.EqualTo((true, beta)).Within(1e-7));
    }

    [Test]
    public void ProvesTheCableWhenAskedTo()
    {
        var cable = File.ReadAllText(Path.Combine(Scripts.Root, "examples", "lectures", "cable-four.rel"));
        var model = cable[..cable.IndexOf("let g", StringComparison.Ordinal)];
        Assert.That(Form($"{model}let r = form(Y * A - Q - D, prove = true)").IsNearest, Is.True);
    }

    // g < 0 within about √(0.0005·ln 9) of (−1.5, 2), which is 2.5 from the origin.
    [TestCase("1")]
    [TestCase("1 + 0.001 * Z^2")]
    public void FindsAnIslandThatNoSlopeLeadsTo(string level) => Assert.That(
        Form($"{Normals}let r = form({level} - 9 * exp(-((X + 1.5)^2 + (Y - 2)^2) / 0.0005))").Beta,
        Is.EqualTo(2.5 - Math.Sqrt(0.0005 * Math.Log(9))).Within(1e-6));

    // The band beside the pole is nearer than the point at M = 0, whose β is 6.5. SciPy, minimising the distance along P = 900·(1 − 2/M).
    [Test]
    public void MovesToTheBandBesideAPole() => Assert.That(
        Form("let P ~ Gumbel(mean = 400, cov = 20%)\nlet M ~ Normal(200, 30)\nlet r = form(M - 2 / (1 - P / 900))").Beta,
        Is.EqualTo(3.521981).Within(1e-6));

    [Test]
    public void ClaimsNothingOfADelegate()
    {
        var model = new ReliabilityModel();
        model.Add("X", Stated.Of("Normal(0, 1)"));
        Assert.That(model.Form(x => 3 - x[0]) is { Converged: true, IsNearest: null });
    }

    [TestCase("LogNormal(mean = 2, cov = 80%)")]
    [TestCase("Gumbel(mean = 0, sd = 1)")]
    [TestCase("GumbelMin(mean = 0, sd = 1)")]
    [TestCase("Exponential(mean = 1)")]
    [TestCase("Frechet(shape = 50, scale = 1)")]
    [TestCase("Frechet(shape = 0.5, scale = 1)")]
    public void AStatedConvexityHoldsThroughout(string stated)
    {
        var law = Stated.Of(stated);
        var bends = Enumerable.Range(-100, 201).Select(i => i / 4.0)
            .Select(z => Math.Sign(law.FromNormal(z - 0.25) - (2 * law.FromNormal(z)) + law.FromNormal(z + 0.25)));
        Assert.That(bends, Is.All.EqualTo(law.Convexity));
    }

    private static FormResult Form(string script) => (FormResult)Scripts.Run(script)["r"];
}
