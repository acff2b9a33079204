using ReliabilityDsl.Distributions;
using ReliabilityDsl.Tests.Cli;

namespace ReliabilityDsl.Tests.Distributions;

/// <summary>The C# examples under examples/extending are built against the packed library and run by .ci/plugin.</summary>
public class ExtendingTests
{
    // 2·Φ(−3), the probability beyond 6 at a scale of 2.
    private const double Tail = 0.0026997960632601891;

    private static readonly string Examples = Path.Combine(Scripts.Root, "examples", "extending");

    private static readonly string PluginFile = typeof(HalfNormal).Assembly.Location;

    [Test]
    public void AScriptLibraryIsLoaded() => Assert.That(Script.RunFile(Path.Combine(Examples, "with-library.rel")).ExitCode, Is.Zero);

    [Test]
    public void APluginRunsInFormAndMcsButOnlyWhenAskedFor()
    {
        const string Text = "let V ~ HalfNormal(scale = 2)\nform(6 - V)\nmcs(6 - V)";
        var results = Tool.Pipe(Text, "run", "-", "--json", "--plugin", PluginFile).Json.GetProperty("results");
        Assert.That(results[0].GetProperty("pf").GetDouble(), Is.EqualTo(Tail).Within(1e-3).Percent);
        Assert.That(results[1].GetProperty("pf").GetDouble(), Is.EqualTo(Tail).Within(4 * Math.Sqrt(Tail / 1e6)));
        Assert.That(Tool.Pipe(Text, "run", "-").Error, Does.Contain("unknown-name"));
    }

    [Test]
    public void APluginIsListedAndVerified()
    {
        Assert.That(
            Tool.Run("distributions", "--plugin", PluginFile).Out,
            Does.Contain("HalfNormal(scale)").And.Contain("Weibull(shape, scale, shift = 0)"));
        var verified = Tool.Run("distributions", "--verify", "HalfNormal(scale = 1e-19)", "--json", "--plugin", PluginFile);
        Assert.That((verified.ExitCode, verified.Json.GetProperty("passed").GetBoolean()), Is.EqualTo((0, true)), verified.Out);
    }

    [TestCase("missing.dll", "There is no file")]
    [TestCase("materials.rel", "not a .NET assembly")]
    public void AFileThatIsNoPluginIsRefused(string file, string cause)
    {
        var call = Tool.Run("distributions", "--plugin", Path.Combine(Examples, file));
        Assert.That(call.ExitCode, Is.EqualTo(2));
        Assert.That(string.Join(' ', call.Error.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries)), Does.Contain(cause));
    }

    [Test]
    public void ADensityAloneGivesEverything()
    {
        var d = new HalfNormal(2);
        Assert.That(d.Sf(6), Is.EqualTo(Tail).Within(1e-9).Percent);
        Assert.That(d.Mean, Is.EqualTo(2 * Math.Sqrt(2 / Math.PI)).Within(1e-10));
        Assert.That(d.StandardDeviation, Is.EqualTo(2 * Math.Sqrt(1 - 2 / Math.PI)).Within(1e-10));
    }

    [Test]
    public void AnAddedFamilyTakesUnitsDerivedFormsAndFits()
    {
        var run = Scripts.Run(
            """
            let outside = pdf(HalfNormal(scale = 2), -1)
            let tail = sf(Truncated(HalfNormal(scale = 2<km/h>), lower = 0), 6<km/h>)
            let V ~ fit(HalfNormal, [1; 2; 3; 4])
            """,
            new RunOptions { Distributions = [HalfNormal.Family] });
        Assert.That(run.Values["outside"], Is.Zero);
        Assert.That(run.Values["tail"], Is.EqualTo(Tail).Within(1e-9).Percent);
        Assert.That(run.Variables[0].Parameters["scale"], Is.EqualTo(Math.Sqrt(30.0 / 4)).Within(1e-7), "√(Σx²/n)");
    }

    [Test]
    public void ACdfAlonePassesAndSaysWhereItStops()
    {
        var suite = ConformanceSuite.Run(Stated.Of("Trial()", With(() => new CdfOnly())));
        Assert.That(suite.Checks.Where(check => check.Fault is not null), Is.Empty);
        Assert.That(suite.Limits.Single(), Does.Contain("upper tail"));
    }

    [Test]
    public void VerificationFindsAWrongOverride()
    {
        var faults = ConformanceSuite.Run(Stated.Of("Trial()", With(() => new Careless()))).Checks.Select(check => check.Fault ?? "");
        Assert.That(faults, Has.Some.Contain("but sf there is").And.Some.Contain("The mean is given as 0.1"));
    }

    [Test]
    public void FaultsInAnAddedFamilyAreErrorsOfTheScript()
    {
        Assert.That(
            Scripts.Error("let X ~ Trial()", With(() => throw new InvalidOperationException("no licence"))).Message,
            Does.Contain("no licence"));
        Assert.That(Scripts.Error("let X ~ Trial()", With(() => new Unnormalised())).Message, Does.Contain("integrates to 2"));
        Assert.That(Scripts.Error("let X ~ Trial()", With(() => new Bare())).Message, Does.Contain("must override"));
    }

    [TestCase("Normal")]
    [TestCase("Custom")]
    [TestCase("two words")]
    public void ANameThatCannotBeUsedIsRefused(string name) =>
        Assert.Throws<ArgumentException>(() => _ = new RunOptions { Distributions = [new(name, "", HalfNormal.Family.ParameterSets)] });

    private static RunOptions With(Func<Distribution> create) =>
        new() { Distributions = [new("Trial", "", new ParameterSet([], _ => create()))] };

    private class Bare : Distribution
    {
        public override IReadOnlyList<ParameterValue> Parameters => [];
    }

    private sealed class Unnormalised : Bare
    {
        public override double Pdf(double x) => Math.Exp(-Math.Abs(x));
    }

    private class CdfOnly : Bare
    {
        public override double Cdf(double x) => 1 / (1 + Math.Exp(-x));
    }

    private sealed class Careless : CdfOnly
    {
        public override double Mean => 0.1;

        public override double Sf(double x) => 1 - Cdf(x);

        public override double Isf(double p) => Math.Log((1 - p) / p);
    }
}
