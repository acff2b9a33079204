using ReliabilityDsl.Numerics;
using static ReliabilityDsl.Tests.Scripts;

namespace ReliabilityDsl.Tests.Model;

internal sealed class SmoothCorrelationTests
{
    [TestCase(31, 6)]
    [TestCase(400, 5)]
    [TestCase(400, 300)]
    public void TheFactorReproducesTheMatrix(int size, double length)
    {
        double Entry(int i, int j) => Math.Exp(-Math.Pow((i - j) / length, 2));
        double[][] rows = [.. Enumerable.Range(0, size).Select(i => Enumerable.Range(0, i + 1).Select(j => Entry(i, j)).ToArray())];
        Assert.That(Cholesky.FactorWithNugget(rows), Is.EqualTo(-1));
        var errors = rows.SelectMany((row, i) => row.Select((_, j) => Math.Abs(row.Zip(rows[j], (a, b) => a * b).Sum() - Entry(i, j))));
        Assert.That(errors.Max(), Is.LessThan(1e-8));
    }

    // β = 50/√(the sum of the entries). The larger matrix takes more steps than a script has without the allowance for entries.
    [TestCase(31)]
    [TestCase(900)]
    public void ASumOverAFieldHasItsClosedForm(int size)
    {
        var field = $"""
            let S[1..{size}] ~ Normal(0, 1)
            corr(S) = [for i in 1..{size} -> [for j in 1..{size} -> exp(-((i - j) / 6)^2)]]
            """;
        var variance = Enumerable.Range(1 - size, (2 * size) - 1).Sum(lag => (size - Math.Abs(lag)) * Math.Exp(-lag * lag / 36.0));
        Assert.That(Value("form(50 - sum S).beta", field), Is.EqualTo(50 / Math.Sqrt(variance)).Within(1e-6));
    }

    // The least eigenvalue is 1 + 2ρ = −2e-7.
    [Test]
    public void ASlightlyIndefiniteMatrixIsRefusedByName() =>
        Assert.That(Error("let A, B, C ~ Normal(0, 1)\ncorr(A, B, C) = -0.5000001").Message, Does.Contain("A, B and C"));

    [Test]
    public void AValidMatrixThatTheMarginalsCannotTakePointsToTheNormalKind()
    {
        var error = Error("""
            let S[1..40] ~ LogNormal(mean = 1, cov = 50%)
            corr(S) = [for i in 1..40 -> [for j in 1..40 -> exp(-((i - j) / 6)^2)]]
            """);
        Assert.That(error.Hint, Does.Contain("kind = \"normal\""));
    }
}
