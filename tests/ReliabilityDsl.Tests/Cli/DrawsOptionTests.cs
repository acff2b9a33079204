namespace ReliabilityDsl.Tests.Cli;

internal sealed class DrawsOptionTests
{
    private const string Variable = "let F ~ Normal(10<kN>, 1<kN>)\n";

    private DirectoryInfo folder = null!;

    private string Target => Path.Combine(folder.FullName, "draws.csv");

    [SetUp]
    public void MakeFolder() => folder = Directory.CreateTempSubdirectory();

    [TearDown]
    public void RemoveFolder() => folder.Delete(recursive: true);

    [Test]
    public void EachSimulationHasItsFileAndNothingElseIsLeft()
    {
        var tool =
            Tool.Pipe(Variable + "simulate(F, samples = 5000)\nsimulate(-max(F, 9<kN>), samples = 7)", "run", "-", "--samples", Target);

        Assert.That(tool.ExitCode, Is.Zero, tool.Error);
        Assert.That(folder.GetFiles().Select(file => file.Name), Is.EquivalentTo(new[] { "draws.csv", "draws-2.csv" }));
        Assert.That(File.ReadAllLines(Target), Has.Length.EqualTo(5001).And.ItemAt(0).EqualTo("F (kN)"));
        Assert.That(File.ReadAllLines(Path.Combine(folder.FullName, "draws-2.csv"))[0], Does.StartWith("F (kN),\"'-max(F, 9<kN>)"));
    }

    [TestCase("form(F - 5<kN>)")]
    [TestCase("simulate(F, samples = 10)\nsimulate G")]
    public void AWrongCallLeavesAnEarlierFileAsItWas(string analysis)
    {
        File.WriteAllText(Target, "earlier");
        Assert.That(Tool.Pipe(Variable + analysis, "run", "-", "--samples", Target).ExitCode, Is.EqualTo(2));
        Assert.That(File.ReadAllText(Target), Is.EqualTo("earlier"));
    }

    [Test]
    public void ANumberIsNotTakenForAFileName() =>
        Assert.That(Tool.Pipe(Variable + "simulate F", "run", "-", "--samples", "1e6").Error, Does.Contain("not a number of samples"));
}
