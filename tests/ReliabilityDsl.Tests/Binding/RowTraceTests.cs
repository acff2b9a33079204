namespace ReliabilityDsl.Tests.Binding;

internal sealed class RowTraceTests
{
    private const string Setting = """
        let A, B ~ Normal(0, 1)
        corr(A, B) = 0.1
        let x = [for i in 1..100 -> i * 100<mm>]
        let p = [for i in 1..100 -> (mod(i, 10), floor(i / 10))]
        let decay r = exp(-r / 3)

        """;

    // A row by itself is no square matrix, and so is bound entry by entry.
    [TestCase("decay(abs(i - j))")]
    [TestCase("if i = j then 1 elif abs(i - j) <= 2 && j <> 40 then 0.1 * j else 0")]
    [TestCase("exp(-(abs(x[i] - x[j]) / 2<m>)^2)")]
    [TestCase("if x[j] - x[i] < 300<mm> then 1 else 0.5")]
    [TestCase("sqrt((p[i][1] - p[j][1])^2 + (p[i][2] - p[j][2])^2)")]
    [TestCase("max(0, 1 - abs(i - j) / 7) + floor(j * 0.1 / 0.1) + mod(j, 3) + round(j / 4)")]
    [TestCase("if j > 1 then x[j - 1] / 1<m> else 0")]
    [TestCase("mean(Uniform(0, j))")]
    public void ALargeMatrixHasTheEntriesOfItsFormula(string formula)
    {
        var run = Scripts.Run($"""
            {Setting}
            let C = [for i in 1..100 -> [for j in 1..100 -> {formula}]]
            let row i = [for j in 1..100 -> {formula}]
            let apart = max [for i in [1; 37; 100] -> max(abs(C[i] - row i))]
            """);
        Assert.That(run.Values["apart"], Is.Zero);
    }

    [TestCase("x[j + 1] / 1<m>", "j + 1")]
    [TestCase("if j = 70 then 1.5 else 0.5", "[for")]
    public void AMistakeInALargeMatrixKeepsItsPlace(string formula, string place)
    {
        var line = $"corr(X) = [for i in 1..100 -> [for j in 1..100 -> {formula}]]";
        var error = Script.Run($"{Setting}let X[1..100] ~ Normal(0, 1)\n{line}").Diagnostics.Single();
        Assert.That(error.Line, Is.EqualTo(7));
        Assert.That(error.Column - 1, Is.EqualTo(line.IndexOf(place, StringComparison.Ordinal)));
    }
}
