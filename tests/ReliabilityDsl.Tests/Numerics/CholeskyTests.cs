using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Tests.Numerics;

internal sealed class CholeskyTests
{
    // A = L·Lᵀ for L = (2; 1 3; −1 2 1), and A·(1, 2, 3) = (2, 37, 26).
    [Test]
    public void SolvesADefiniteSystem()
    {
        var factor = Cholesky.OfDefinite([[4], [2, 10], [-2, 5, 6]])!;
        Assert.That(factor.Solve([2, 37, 26]), Is.EqualTo((double[])[1, 2, 3]).Within(1e-14));
        Assert.That(factor.LogDeterminant, Is.EqualTo(Math.Log(36)).Within(1e-14));
    }

    [Test]
    public void ASingularMatrixIsSemidefiniteButNotDefinite()
    {
        Assert.That(Cholesky.OfDefinite([[1], [1, 1]]), Is.Null);
        Assert.That(Cholesky.FactorSemidefinite([[1], [1, 1], [0.5, 0.5, 1]]), Is.EqualTo(-1));
    }

    // The first two variables are the same, so the third cannot correlate differently with them.
    [Test]
    public void NamesTheRowThatFails() =>
        Assert.That(Cholesky.FactorSemidefinite([[1], [1, 1], [0.5, 0.4, 1], [0, 0, 0, 1]]), Is.EqualTo(2));

    // The last rows begin alike for none, some or all of their length.
    [Test]
    public void RowsThatBeginAlikeGiveTheMatrixBack()
    {
        double[][] matrix = [[1], [0.3, 1], [0.3, 0.3, 1], [0.3, 0.3, 0.3, 1], [0.3, 0.1, 0.3, 0.3, 1], [0, 0.1, 0.3, 0.2, 0, 1],
            [0, 0.1, 0.3, 0, 0, 0.4, 1]];
        var factor = Array.ConvertAll(matrix, row => row.ToArray());
        Assert.That(Cholesky.FactorSemidefinite(factor), Is.EqualTo(-1));
        var product = factor.Select((row, i) => factor.Take(i + 1).Select(above => Vectors.Dot(above, row)).ToArray());
        Assert.That(product, Is.EqualTo(matrix).Within(1e-15));
    }

    [Test]
    public void RegularisingSolvesRepeatedEquations() =>
        Assert.That(Cholesky.Regularised([[1], [1, 1]], 1e-13).Solve([2, 2]).Sum(), Is.EqualTo(2).Within(1e-12));
}
