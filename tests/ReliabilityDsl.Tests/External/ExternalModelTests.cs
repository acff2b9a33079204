using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.External;

public class ExternalModelTests : Workbench
{
    [Test]
    public void FormCountsEachRunOnceAndLeavesOnlyTheJournal()
    {
        var result = Run(Model(Difference, "form g")).Results[0];
        Assert.That(result.Beta, Is.EqualTo(Math.Sqrt(5)).Within(1e-4));
        Assert.That(Started, Is.Unique.And.Length.EqualTo(result.Evaluations));
        Assert.That(result.Evaluations, Is.AtMost(15));
        Assert.That(Directory.GetFileSystemEntries(WorkFolder), Is.EqualTo(new[] { JournalPath }));
    }

    [Test]
    public void OnlyTheInputsOfTheProgramAreDifferenced()
    {
        var result = Run(Model(Difference, "let X[1..20] ~ Normal(0, 1)\nform(g + sum X)")).Results[0];
        Assert.That(result.Beta, Is.EqualTo(1).Within(1e-4));
        Assert.That(Started, Has.Length.AtMost(15));
    }

    // The reference is the same function as a formula, with exact derivatives. Scale and offset are far from 1 on purpose.
    [Test]
    public void SormOnSixDigitsAgreesWithTheFormula()
    {
        var run = Run(Model(
            """awk -v r="$1" -v s="$2" 'BEGIN { printf "%.5e\n", (r - 990000) * s * s }'""",
            "sorm(g - 4e-11)\nsorm((R - 990000) * S^2 - 4e-11)",
            variables: "let R ~ Normal(1e6, 1500)\nlet S ~ Weibull(mean = 1e-7, cov = 10%)\n"));
        Assert.That(run.Results[0].Beta, Is.EqualTo(run.Results[1].Beta).Within(0.1).Percent);
        Assert.That(((SormResult)run.Results[0]).Curvatures![0], Is.EqualTo(((SormResult)run.Results[1]).Curvatures![0]).Within(0.005));
    }

    [Test]
    public void SamplingGivesTheFormulasAnswerAtAnyNumberOfJobs([Values(1, 8)] int jobs)
    {
        var run = Run(Model(Difference, "mcs(g - 4, samples = 40)\nmcs(R - S - 4, samples = 40)"), Allowed with { Jobs = jobs });
        Assert.That(run.Results[0].Pf, Is.EqualTo(run.Results[1].Pf).And.Positive);
        Assert.That(Started, Has.Length.EqualTo(40));
    }

    [Test]
    public void TwoOutputsOfOneDeckCostOneRun()
    {
        Model("", "");
        Write("deck.in", "a = {{R:D16.8}}\nb = {{S:10}}");
        Write("model.sh", "echo run >> ../../started; cp deck.in deck.out");
        var run = Run(Write("model.rel", Variables + """
            let read name = external(command = ["sh"; "model.sh"], templates = ["deck.in"], inputs = [("S", S); ("R", R)], output = "deck.out", pattern = name)
            form(read "a = (.*)" - read "b = (.*)")
            """));
        Assert.That(run.Results[0].Beta, Is.EqualTo(Math.Sqrt(5)).Within(1e-4));
        Assert.That(Started, Has.Length.EqualTo(run.Results[0].Evaluations).And.Length.AtMost(15));
    }

    [Test]
    public void ConstantInputsGiveAConstant()
    {
        var run = Run(Model(Difference, "let twice = 2 * g", variables: "let R = 7\nlet S = 4\n"));
        Assert.That((run.Values["twice"], Started.Length), Is.EqualTo((6.0, 1)));
    }

    [Test]
    public void NothingStartsWithoutPermissionOrUnderCheckOrInAWrongScript(
        [Values(Variables, "let R = 7\nlet S = 4\n")] string variables)
    {
        var script = Model(Difference, "form g", variables: variables);
        Assert.That(Script.RunFile(script).Diagnostics.Select(diagnostic => diagnostic.Code), Is.EqualTo(new[] { "exec-not-allowed" }));
        Assert.That(Script.CheckFile(script).ExitCode, Is.Zero);
        Assert.That(Script.CheckFile(script, Allowed).ExitCode, Is.Zero);
        Assert.That(Script.RunFile(Model(Difference, "form g\nform misspelt", variables: variables), Allowed).ExitCode, Is.EqualTo(2));
        Assert.That(Directory.Exists(WorkFolder), Is.False);
    }

    [Test]
    public void ArgumentsReachTheProgramAsTheyAre()
    {
        Model("echo 1", "");
        Run(Write("model.rel", """let y = external(["sh"; "model.sh"; "$(touch x); 'a b' * > y"])"""));
        Assert.That(Started, Is.EqualTo(new[] { "$(touch x); 'a b' * > y" }));
    }

    [Test]
    public void AFormatThatLosesItsInputIsPointedOut()
    {
        Model("echo $1", "");
        var run = Run(Write("model.rel", """
            let I ~ Normal(8e-6, 1e-6)
            mcs(external(["sh"; "model.sh"; "{{I:.3f}}"], inputs = [("I", I)]) - 5e-6, samples = 5)
            """));
        Assert.That(run.Results[0].Warnings.Select(warning => warning.Code), Does.Contain("external-format"));
    }

    [TestCase("""["sh"; "{{Rr}}"], inputs = [("Rx", 1)]""", "has no input of that name")]
    [TestCase("""["sh"], templates = ["deck.in"], inputs = [("R", 1)]""", "on line 2 of deck.in, has no valid format")]
    [TestCase("""["sh"], inputs = [("R", 1)]""", "would never reach the program")]
    [TestCase("""["sh"; "{{R}}"], inputs = [("R", 1); ("R", 2)]""", "two inputs")]
    [TestCase("""["sh"], inputs = [1; 2]""", "a pair")]
    [TestCase("\"ccx beam\"", "the name of one program")]
    [TestCase("[]", "starts with a program")]
    [TestCase("""["sh"], templates = ["absent.in"]""", "no file")]
    [TestCase("""["sh"], output = "../shared.dat" """, "within the folder")]
    [TestCase("""["sh"], files = ["deck.in"], output = "deck.in" """, "is the output too")]
    [TestCase("""["sh"], files = ["deck.in"], output = "./deck.in" """, "is the output too")]
    [TestCase("""["sh"], failure = "(" """, "`failure` is not a regular expression")]
    [TestCase("""["sh"], failure = "ERROR|" """, "every run would fail")]
    [TestCase("""["sh"], pattern = "(" """, "not a regular expression")]
    [TestCase("""["sh"], timeout = 3<m>""", "is a time")]
    [TestCase("""["sh"], retries = 99""", "from 0 to 10")]
    public void AWrongCallIsRefusedByCheck(string arguments, string message)
    {
        Write("deck.in", "title\n{{R:12.5x}}");
        var error = Script.CheckFile(Write("model.rel", $"let y = external({arguments})")).Diagnostics.Single();
        Assert.That(error.Message, Does.Contain(message));
        Assert.That(error.Line, Is.EqualTo(1));
    }

    [TestCase("beam.inp", "{{x:22.15e}}", "read 20")]
    [TestCase("beam.txt", "*ELASTIC\n{{x:.17g}}", "read 20")]
    [TestCase("beam.inp", "{{x:22.12e}} {{x}} {{x:25}} {{x:.17f}}", null)]
    [TestCase("model.py", "{{x:22.15e}}", null)]
    [TestCase("wing.bdf", "MAT1,1,{{x}}", "without a point")]
    [TestCase("wing.dat", "BEGIN BULK\nMAT1,1,{{x:.4g}}", "without a point")]
    [TestCase("wing.bdf", "MAT1,{{x:8d}},{{x:8}},{{x:.0e}},{{x:8.0f}}", null)]
    public void AFormatThatTheSolverWouldMisreadIsPointedOutByCheck(string name, string deck, string? message)
    {
        Write(name, deck);
        var check = Script.CheckFile(Write("model.rel", $"""let y = external(["solver"], templates = ["{name}"], inputs = [("x", 1)])"""));
        Assert.That(check.Diagnostics.SingleOrDefault()?.Message, message is null ? Is.Null : Does.Contain(message));
        Assert.That(check.HasErrors, Is.False);
    }

    [Test]
    public void AnInputWithAUnitIsWrittenInSiWithAWarning()
    {
        var run = Run(Model(Difference, "", variables: "let R = 2<kN>\nlet S = 500\n"));
        Assert.That((run.Values["g"], run.Diagnostics.Single().Code), Is.EqualTo((1500.0, "external-units")));
    }
}
