using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Tests.Numerics;

internal sealed class CholeskyTileTests
{
    [Test]
    public void ALargeFactorHasTheBitsOfTheTextbookFormula([Values(0, 3)] int independent)
    {
        const int Size = 303;
        var factor = Matrix();
        Assert.That(Cholesky.FactorSemidefinite(factor), Is.EqualTo(-1));
        var expected = Matrix();
        for (var i = independent; i < Size; i++)
        {
            for (var j = independent; j <= i; j++)
            {
                var rest = expected[i][j] - Vectors.Dot(expected[i].AsSpan(independent..j), expected[j].AsSpan(independent));
                expected[i][j] = j < i ? rest / expected[j][j] : Math.Sqrt(rest);
            }
        }

        Assert.That(factor.Zip(expected, (a, b) => a.SequenceEqual(b)), Is.All.True);

        double[][] Matrix() => [.. Enumerable.Range(0, Size).Select(i => Enumerable.Range(0, i + 1).Select(j => Entry(i, j)).ToArray())];

        double Entry(int i, int j) => j < independent && j < i ? 0 : 1 / (1 + (0.1 * (i - j)));
    }
}
