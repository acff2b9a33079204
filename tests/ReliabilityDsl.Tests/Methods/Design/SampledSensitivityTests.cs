using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Design;

internal sealed class SampledSensitivityTests
{
    private const string Normals = "let A, B, C ~ Normal(0, 1)\n";

    // β = 4 and dβ/da = 1/5 per kN, so dpf/da = −φ(4)/5.
    [Test]
    public void FormGivesTheDerivativesOfPf()
    {
        var result = Run("let a = 30<kN>\nlet R ~ Normal(a, 3<kN>)\nlet S ~ Normal(10<kN>, 4<kN>)\nsensitivity(R - S, to = [a])");
        Assert.That(result.IsSampled, Is.False);
        Assert.That(
            new[] { result.DPf!["a"], result.DPfDMean!["S"], result.DPfDSd!["S"] },
            Is.EqualTo(new[] { -2.676605e-5, 2.676605e-5, 2.676605e-5 * 3.2 }).Within(1e-3).Percent);
    }

    // In turn: −φ(3); φ(3); 9.999/t² at t = 10; φ(β)·8/(2 + 2ρ)^1.5; Φ(−3) − Φ(−4); 0 between two steps.
    [TestCase("let t = 3", "t - A", -4.431848e-3)]
    [TestCase("let t = 3", "A - t", 4.431848e-3)]
    [TestCase("let t = 10\nlet U ~ Uniform(0, t)", "9.999 - U", 0.09999)]
    [TestCase("let t = 0.5\ncorr(A, B) = t", "8 - A - B", 1.431673e-5)]
    [TestCase("let t = 0.3\nlet N ~ Bernoulli(p = t)", "4 - A - N", 1.318227e-3)]
    [TestCase("let t = 3.01", "floor t - A", 0)]
    public void SamplingGivesTheTrueDerivative(string model, string g, double expected)
    {
        var result = Run($"{model}\nsensitivity({g}, to = [t], method = \"sampling\", samples = 2e6)");
        var error = result.ErrorOfPf!.ByConstant["t"];
        Assert.That(result.DPf!["t"], Is.EqualTo(expected).Within(4 * error));
        Assert.That(error, Is.LessThan(expected == 0 ? 1e-4 : 0.04 * Math.Abs(expected)));
    }

    [Test]
    public void AJumpHasNoDerivative()
    {
        var result = Run("let t = 3\nsensitivity(floor t - A, to = [t], method = \"sampling\", samples = 1e6)");
        Assert.That(result.DBeta!["t"], Is.NaN);
        Assert.That(result.Warnings.Single().Code, Is.EqualTo("no-derivative"));
    }

    // pf = P(χ²₃ > t), whose slope at 27 is −2.84195e-6 (SciPy). Each sd has a third of the effect of scaling t by 1/sd².
    [Test]
    public void ItSamplesByItselfWhereFormMisleads()
    {
        var result = Run("let t = 27\nsensitivity(t - A^2 - B^2 - C^2, to = [t], samples = 4e6)");
        Assert.That((result.IsSampled, result.Warnings.Single().Code), Is.EqualTo((true, "sampled-sensitivity")));
        Assert.That(result.DPf!["t"], Is.EqualTo(-2.84195e-6).Within(4 * result.ErrorOfPf!.ByConstant["t"]));
        Assert.That(result.DPfDSd!["B"], Is.EqualTo(18 * 2.84195e-6).Within(4 * result.ErrorOfPf.BySd["B"]));
    }

    [Test]
    public void SamplingInPlaceOfFormKeepsItsDesignPoint()
    {
        // The nearest point is (3, 0, 0), and B and C at their medians leave it where it is.
        var result = Run("sensitivity(3 - A + B^2 + C^2, samples = 1e6)");
        Assert.That(result.IsSampled, Is.True);
        Assert.That(result.DesignPoint!["A"], Is.EqualTo(3).Within(1e-5));
        Assert.That(result.OmissionFactor!["B"], Is.EqualTo(1).Within(1e-5));
    }

    [Test]
    public void FormIsKeptWhereItIsAskedFor()
    {
        var result = Run("let t = 27\nsensitivity(t - A^2 - B^2 - C^2, to = [t], method = form)");
        Assert.That(result.DBeta!["t"], Is.EqualTo(0.5 / Math.Sqrt(27)).Within(1e-5));
        Assert.That(result.Warnings[^1].Message, Does.Contain("\"sampling\""));
    }

    private static SensitivityResult Run(string script) => (SensitivityResult)Scripts.Run(Normals + script).Results.Single();
}
