using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Binding;

internal sealed class MatrixTests
{
    private const string Cantilever = """
        let EI = 16800<kN*m^2>
        let L = 4<m>
        let K = [[12 * EI / L^3; -6 * EI / L^2]; [-6 * EI / L^2; 4 * EI / L]]
        """;

    // Two springs in series, by their matrix and in closed form.
    private const string Springs = """
        let stiff = 100
        let k[1..2] ~ LogNormal(mean = stiff, cov = 15%)
        let P ~ Gumbel(mean = 10, sd = 2)
        let K = [[k[1] + k[2]; -k[2]]; [-k[2]; k[2]]]
        let g = 0.5 - linsolve(K, [0; P])[2]
        let closed = 0.5 - P / k[1] - P / k[2]

        """;

    [TestCase("dot([1; 2], [3; 4])", 11)]
    [TestCase("dot([1<kN>; 2<kN*m>], [3<m>; 4]) / 1<kN*m>", 11)]
    [TestCase("dot([], [])", 0)]
    [TestCase("norm [3<m>; 0; 400<cm>] / 1<m>", 5)]
    [TestCase("matmul([[2; 1]; [1; 3]], [10; 100])[2]", 310)]
    [TestCase("matmul([1; 2], [[1; 2; 3]; [4; 5; 6]])[3]", 15)]
    [TestCase("matmul([[1; 2; 3]], [[1; 0]; [0; 1]; [1; 1]])[1][2]", 5)]
    [TestCase("(transpose [[1; 2; 3]; [4; 5; 6]])[3][2]", 6)]
    [TestCase("linsolve([[0; 1]; [2; 1]], [3; 5])[1]", 1)]
    [TestCase("linsolve(K, [10<kN>; 0])[1] / (10<kN> * L^3 / (3 * EI))", 1)]
    [TestCase("linsolve(K, [0; 5<kN*m>])[2] / (5<kN*m> * L / EI)", 1)]
    [TestCase("(linsolve(K, [0; 0])[1] + 1<m>) / 1<m>", 1)]
    [TestCase("matmul(K, linsolve(K, [10<kN>; 0]))[1] / 1<kN>", 10)]
    [TestCase("eigenvalues([[2; -1]; [-1; 2]])[2]", 3)]
    [TestCase("([[2; -1]; [-1; 2]] |> eigenvalues)[1]", 1)]
    [TestCase("eigenvalues([[0; 0]; [0; 0]])[1]", 0)]
    [TestCase("eigenvalues([[8<N/m>]], M = [[2<kg>]])[1] * 1<s^2>", 4)]
    public void GivesTheValueWorkedByHand(string expression, double expected) =>
        Assert.That(Scripts.Value(expression, Cantilever), Is.EqualTo(expected).Within(1e-12));

    // One element with its geometric stiffness: 3p² − 104p + 240 = 0 for p = P·L²/EI.
    [Test]
    public void FindsABucklingLoadFromEntriesOfThreeDimensions()
    {
        var load = Scripts.Value("eigenvalues(K, [[36 / L; -3]; [-3; 4 * L]] / 30)[1] * L^2 / EI", Cantilever);
        Assert.That(load, Is.EqualTo((104 - Math.Sqrt((104 * 104) - 2880)) / 6).Within(1e-12));
    }

    [TestCase("linsolve([[1; 2]; [3]], [1; 2])", "matrix-shape", "Row 2")]
    [TestCase("linsolve([1; 2], [1; 2])", "matrix-shape", "not a list of rows")]
    [TestCase("linsolve([], [])", "matrix-shape", "not a list of rows")]
    [TestCase("linsolve([[1]], [1; 2])", "matrix-shape", "has 2 items")]
    [TestCase("linsolve([[1]], [[1]])", "matrix-shape", "is a matrix")]
    [TestCase("linsolve(2, [1])", "wrong-kind", "A matrix is needed")]
    [TestCase("matmul([[1; 2]], [[1; 2]])", "matrix-shape", "2 columns")]
    [TestCase("dot([1], [1; 2])", "matrix-shape", "1 and 2")]
    [TestCase("eigenvalues([[1]], [[1; 0]; [0; 1]])", "matrix-shape", "2 × 2")]
    [TestCase("eigenvalues([[1]], [[1]], [[1]])", "matrix-shape", "one matrix or two")]
    [TestCase("linsolve(K, [1<kN>; 1<kN>])", "matrix-units", "Entry [2][1]")]
    [TestCase("eigenvalues K", "matrix-units", "Entry [1][2]")]
    [TestCase("norm [1<m>; 1<s>]", "unit-mismatch", "one vector")]
    [TestCase("linsolve([[0.1; 0.2; 0.3]; [0.4; 0.5; 0.6]; [0.7; 0.8; 0.9]], [X; 1; 1])", "singular-matrix", "singular")]
    [TestCase("linsolve([[X; 1]; [0; 0]], [1; 1])", "singular-matrix", "row 2")]
    [TestCase("linsolve([[infinity]], [1])", "out-of-range", "finite")]
    [TestCase("eigenvalues [[1; 1]; [2; 1]]", "no-eigenvalues", "not symmetric")]
    [TestCase("eigenvalues([[X; 0]; [0; X]], [[1; 1]; [1; 1]])", "no-eigenvalues", "not positive definite")]
    [TestCase("eigenvalues [for i in 1..201 -> [for j in 1..201 -> 1]]", "too-large", "200 rows")]
    public void RefusesWithTheReason(string expression, string code, string reason)
    {
        var error = Scripts.Error($"{Cantilever}\nlet X ~ Normal(5, 1)\nlet answer = {expression}");
        Assert.That((error.Code, error.Message.Contains(reason, StringComparison.Ordinal)), Is.EqualTo((code, true)), error.Message);
    }

    [TestCase("linsolve([[X; -X]; [-X; X]], [0; 1])[1]", "singular or nearly so")]
    [TestCase("eigenvalues([[1; X]; [2 * X; 1]])[1]", "entries [1][2] and [2][1] differ")]
    [TestCase("eigenvalues([[1]], [[X - 4]])[1]", "not positive definite")]
    public void NamesWhatMakesSamplesUndefined(string expression, string reason)
    {
        var run = Script.Run($"let X ~ Normal(5, 1)\nlet r = mcs(10 - {expression}, samples = 200)");
        Assert.That(run["r"].Warnings.Select(warning => warning.Message), Has.Some.Contains(reason));
    }

    [TestCase("[[2; 1]; [1; 3]] * [10; 100]", 1)]
    [TestCase("[10; 100] * [[2; 1]; [1; 3]]", 1)]
    [TestCase("[[2; 1]; [1; 3]] * 2 + [[1; 0]; [0; 1]] * [[1; 2]; [3; 4]]", 0)]
    public void WarnsOfAMatrixTimesAList(string expression, int warnings) =>
        Assert.That(Scripts.Run($"let v = {expression}").Diagnostics.Count(found => found.Code == "item-by-item"), Is.EqualTo(warnings));

    [TestCase("(form #).beta")]
    [TestCase("(sorm #).pf")]
    [TestCase("(fosm #).beta")]
    [TestCase("mcs(#, samples = 20000, seed = 3).pf")]
    [TestCase("(form(series [#; 19 - P])).beta")]
    [TestCase("design(#, vary = stiff, beta = 4).value")]
    public void EveryAnalysisAgreesWithTheClosedForm(string analysis)
    {
        var run = Scripts.Run($"{Springs}let a = {With("g")}\nlet b = {With("closed")}");
        Assert.That(run.Values["a"], Is.EqualTo(run.Values["b"]).Within(1e-4).Percent);

        string With(string subject) => analysis.Replace("#", subject, StringComparison.Ordinal);
    }

    // Under a normal load on constant springs, the tip's movement is normal: β = (0.5 − 0.2)/0.04.
    [Test]
    public void AConstantMatrixLeavesALinearLimitState()
    {
        var result = Scripts.Run("let P ~ Normal(10, 2)\nlet r = form(0.5 - linsolve([[200; -100]; [-100; 100]], [0; P])[2])")["r"];
        Assert.That(((FormResult)result).Beta, Is.EqualTo(7.5).Within(1e-9));
        Assert.That(result.Problem!.LimitState.Nodes.Select(node => node.Joint), Is.All.Null);
    }

    [Test]
    public void SolvesFiveHundredUnknownsWrittenOutInFull()
    {
        // Springs in series under a load at the end: the stretch is P·Σ 1/k.
        var run = Scripts.Run("""
            let k[1..500] ~ LogNormal(mean = 100, cov = 15%)
            let spring i = if i <= 500 then k[i] else 0
            let entry i j = if i == j then spring i + spring(i + 1) elif abs(i - j) == 1 then -spring(max(i, j)) else 0
            let u = linsolve([for i in 1..500 -> [for j in 1..500 -> entry i j]], [for i in 1..500 -> if i == 500 then 10 else 0])
            let a = (form(52 - u[500])).beta
            let b = (form(52 - 10 * sum(1 / k))).beta
            """);
        Assert.That(run.Values["a"], Is.EqualTo(run.Values["b"]).Within(1e-6));
    }
}
