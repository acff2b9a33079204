using ReliabilityDsl.External.Executors;

namespace ReliabilityDsl.Tests.External;

public class CalculixTests : Workbench
{
    // The deflection 4PL³/(Ebh³) is lognormal, so β = (ln 20 − μ)/σ of its logarithm.
    private const double BeamTheory = 3.016322007;

    private static string Example => Path.Combine(Scripts.Root, "examples/external/beam.rel");

    [Test]
    public void TheExampleIsValidWithoutTheProgram() => Assert.That(Script.CheckFile(Example).Diagnostics, Is.Empty);

    [Test]
    public void FormAndKrigingOnTheFiniteElementBeamAgreeWithBeamTheory()
    {
        Require(ProgramPath.Find("ccx") is not null, "CalculiX (ccx)");
        var run = Run(Example, Allowed with { WorkDirectory = WorkFolder });
        Assert.That(new[] { run["first"].Beta, run["learnt"].Beta }, Is.All.EqualTo(BeamTheory).Within(0.5).Percent);
        Assert.That(run["theory"].Beta, Is.EqualTo(BeamTheory).Within(1e-6));
        Assert.That(run.ExitCode, Is.Zero);
    }
}
