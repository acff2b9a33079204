using ReliabilityDsl.KnownProblems;

namespace ReliabilityDsl.Tests.Methods;

internal sealed class GeneratedProblemTests
{
    [Test]
    public void EveryScriptIsValidInEveryUnit([Values] WrittenIn units)
    {
        var faults = Enumerable.Range(1, 60).Select(seed => Script.Check($"{GeneratedProblem.FromSeed(seed).Text(units)}\nform g"))
            .Where(run => run.HasErrors).Select(run => run.Diagnostics[0]);

        Assert.That(faults, Is.Empty);
    }

    [Test]
    public void ASeedAlwaysGivesTheSameProblem()
    {
        var problem = GeneratedProblem.FromSeed(7);

        Assert.That(GeneratedProblem.FromSeed(7), Is.EqualTo(problem));
        Assert.That(GeneratedProblem.FromSeed(8).Template, Is.Not.EqualTo(problem.Template));
    }
}
