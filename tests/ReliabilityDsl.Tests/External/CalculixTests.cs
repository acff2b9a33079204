using ReliabilityDsl.External.Executors;

namespace ReliabilityDsl.Tests.External;

public class CalculixTests : Workbench
{
    // The deflection 4PL³/(Ebh³) is lognormal, so β = (ln 20 − μ)/σ of its logarithm.
    private const double BeamTheory = 3.016322007;

    // 4PL³/(Ebh³) in mm, at the means.
    private const double Deflection = 4 * 3000 * 8e9 / (210000 * 50 * 1e6);

    private static string Deck => File.ReadAllText(Path.ChangeExtension(Example, ".inp"));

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

    // With no *FREQUENCY step before it, *MODAL DYNAMIC prints an error and ends with 0. The static step's deflection is then the last.
    [Test]
    public void AnErrorInModalDynamicsIsNoticedThoughTheExitCodeIsZero()
    {
        var withMass = Deck.Replace("*ELASTIC", "*DENSITY\n7.85e-9\n*ELASTIC", StringComparison.Ordinal);
        Write("beam.inp", withMass + "*STEP\n*MODAL DYNAMIC\n0.01, 0.1\n*NODE PRINT, NSET=TIP\nU\n*END STEP");
        var warned = RunOnce("");
        Assert.That(warned.Values["w"], Is.EqualTo(Deflection).Within(0.5).Percent);
        Assert.That(warned.Diagnostics.Single().Message, Does.Contain("*ERROR in dyna"));
        var failed = RunOnce(@", failure = ""^ *\*ERROR"", retries = 0");
        Assert.That(failed.Diagnostics.Single().Message, Does.Contain("gave no value: `failure` matches '*ERROR in dyna"));
    }

    [Test]
    public void AnIncludedFileIsFoundInItsSubfolder()
    {
        var mesh = Deck.IndexOf("*BOUNDARY", StringComparison.Ordinal);
        Directory.CreateDirectory(In("mesh"));
        Write("mesh/nodes.inp", Deck[..mesh]);
        Write("beam.inp", "*INCLUDE, INPUT=mesh/nodes.inp\n" + Deck[mesh..]);
        Assert.That(RunOnce(@", files = [""mesh/nodes.inp""]").Values["w"], Is.EqualTo(Deflection).Within(0.5).Percent);
    }

    // E = 2.1e+05 is read as 2.1e+0, so the beam is 100,000 times too soft.
    [Test]
    public void TheWarningAboutTwentyColumnsIsTrue()
    {
        Write("beam.inp", Deck.Replace("{{E}}", "{{E:22.15e}}", StringComparison.Ordinal));
        var run = RunOnce("");
        Assert.That(run.Values["w"], Is.EqualTo(1e5 * Deflection).Within(0.5).Percent);
        Assert.That(run.Diagnostics.Single().Code, Is.EqualTo("external-misread"));
    }

    private RunResult RunOnce(string options)
    {
        Require(ProgramPath.Find("ccx") is not null, "CalculiX (ccx)");
        var script = Write("model.rel", $"""
            let w = external(["ccx"; "beam"], templates = ["beam.inp"], inputs = [("E", 210000); ("b", 50); ("h", 100); ("P", 3000)],
                output = "beam.dat", pattern = "^ +21 +\S+ +\S+ +(\S+)"{options})
            """);
        return Script.RunFile(script, Allowed);
    }
}
