using ReliabilityDsl.Compilation;
using ReliabilityDsl.Dependence;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Tests.Dependence;

internal sealed class CopulaTests
{
    // P(U < 0.3, V < 0.4) = C(0.3, 0.4), from each copula's closed form; Student's by mpmath's quad over the bivariate t.
    [TestCase("Clayton(theta = 2)", 0.2472257)]
    [TestCase("Clayton(theta = -0.5)", 0.03246414)]
    [TestCase("Frank(theta = 6)", 0.2384543)]
    [TestCase("Frank(theta = -3)", 0.05444623)]
    [TestCase("GumbelCopula(theta = 2.5)", 0.2422069)]
    [TestCase("GumbelCopula(theta = 1)", 0.12)]
    [TestCase("StudentCopula(rho = 0.6, df = 3)", 0.2094299)]
    public void SamplesFollowTheCopula(string copula, double exact)
    {
        var run = Scripts.Run($"let U, V ~ Uniform(0, 1)\ncopula(V, U) = {copula}\nlet m = mcs(U < 0.3 && V < 0.4, samples = 1e5)");
        Assert.That(run["m"].Pf, Is.EqualTo(exact).Within(4.5 * Math.Sqrt(exact * (1 - exact) / 1e5)));
    }

    // The root of ∂C/∂u = Φ(own) at u = Φ(first), by mpmath at 80 digits.
    [TestCase("Clayton", 2, -8, -7, -9.05619240903)]
    [TestCase("Clayton", 2, 8, 7, 7.15232408631)]
    [TestCase("Clayton", 2, -6, 8, -1.66068211393)]
    [TestCase("Clayton", -0.5, -8, -7, 5.32714701075)]
    [TestCase("Clayton", -0.5, 8, 7, 6.90222988457)]
    [TestCase("Clayton", -0.5, -6, 8, 9.11570568501)]
    [TestCase("Frank", -20, -8, -7, -4.00478930799)]
    [TestCase("Frank", -20, 8, 7, 4.00478930799)]
    [TestCase("Frank", -20, -6, 8, 8.36096062826)]
    [TestCase("Gumbel", 3, -8, -7, -10.3859977964)]
    [TestCase("Gumbel", 3, 8, 7, 9.04143229843)]
    [TestCase("Gumbel", 3, -6, 8, 3.74522354878)]
    public void KeepsItsDigitsInTheTails(string family, double theta, double first, double own, double expected)
    {
        Copula copula = family == "Clayton" ? new ClaytonCopula(theta) : family == "Frank"
            ? new FrankCopula(theta)
            : new GumbelCopula(theta);
        var graph = new GraphBuilder();
        var score = new ScalarProgram([copula.Conditional(graph, graph.Input(0), graph.Input(1))], 2).Evaluate([first, own]);
        Assert.That(score, Is.EqualTo(expected).Within(1e-9));
    }

    [Test]
    public void SecondVariableAloneKeepsItsMarginal()
    {
        var run = Scripts.Run("let A, B ~ Normal(0, 1)\ncopula(A, B) = Clayton(theta = 4)\nlet r = form(3 + B)");
        Assert.That(run["r"].Beta, Is.EqualTo(3).Within(1e-9));
    }

    [Test]
    public void DependencePassesThroughAVariableThatIsNotUsed()
    {
        // Given U, the two are independent, so P(both below 1/2) = ∫ h(1/2 | u)² du; by mpmath's quad.
        const double Exact = 0.3360999;
        var run = Scripts.Run("""
            let U, V, W ~ Uniform(0, 1)
            copula(U, V) = Clayton(theta = 2)
            copula(U, W) = Clayton(theta = 2)
            let m = mcs(V < 0.5 && W < 0.5, samples = 1e5)
            """);
        Assert.That(run["m"].Pf, Is.EqualTo(Exact).Within(4.5 * Math.Sqrt(Exact * (1 - Exact) / 1e5)));
    }
}
