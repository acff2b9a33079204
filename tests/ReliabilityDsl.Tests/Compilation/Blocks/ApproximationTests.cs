using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Dependence;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Tests.Compilation.Blocks;

internal sealed class ApproximationTests
{
    [TestCase("Clayton", 1e-6)]
    [TestCase("Clayton", 2)]
    [TestCase("Clayton", 60)]
    [TestCase("Clayton", -0.5)]
    [TestCase("Clayton", -0.99)]
    [TestCase("Frank", 1e-6)]
    [TestCase("Frank", 6)]
    [TestCase("Frank", -300)]
    [TestCase("Gumbel", 1.0001)]
    [TestCase("Gumbel", 2.5)]
    [TestCase("Gumbel", 80)]
    [TestCase("Student", 1)]
    [TestCase("Student", 30)]
    public void ACopulaOnBlocksEqualsItsScalarForm(string family, double parameter)
    {
        Copula copula = family switch
        {
            "Clayton" => new ClaytonCopula(parameter),
            "Frank" => new FrankCopula(parameter),
            "Gumbel" => new GumbelCopula(parameter),
            _ => new StudentCopula(0.6, parameter),
        };
        var graph = new GraphBuilder();
        var score = copula.Conditional(graph, graph.Input(0), graph.Input(1));
        double[] first = [.. Lanes.Between(-9, 9, 1500), 30, -30, double.NaN], own = [.. Lanes.Between(-9, 9, 1500, seed: 2), -30, 0.5, 0];
        var scalar = new ScalarProgram([score], 2);

        var values = Lanes.Evaluate(new BlockProgram([score], 2), 0, first, own);

        Assert.That(values, Is.EqualTo(first.Zip(own, (a, b) => scalar.Evaluate([a, b]))).Within(1e-8));
    }
}
