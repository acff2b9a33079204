using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Systems;
using ReliabilityDsl.Results;
using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Tests.Methods.Systems;

internal sealed class CommonCauseTests
{
    // By quadrature over the common cause, of the binomial law or of the product over the members (SciPy).
    [TestCase(300, "let S ~ Normal(-4, 0.5)", "series [for r in R -> r - S]", 0.0422098132548123)]
    [TestCase(100, "let S ~ Normal(-2, 0.7)", "kOutOfN(50, [for r in R -> r - S])", 0.002594894078321961)]
    [TestCase(12, "let S ~ Normal(-4, 0.5)", "parallel [for r in R -> r - S]", 9.564367207232665e-18)]
    [TestCase(20, "let S ~ Normal(0, 1)", "series [for i in 1..20 -> 6 + R[i] - (-1)^i * i / 10 * S]", 0.008842066077082806)]
    [TestCase(40, "corr(R) = 0.4", "series [for i in 1..10 -> parallel [for j in 0..3 -> 3 + R[4 * i - j]]]", 9.758400131063491e-6)]
    public void IsExact(int members, string cause, string system, double pf)
    {
        var result = (SystemFormResult)Scripts.Run($"let R[1..{members}] ~ Normal(0, 1)\n{cause}\nlet r = form({system})")["r"];
        Assert.That(result.Pf / pf, Is.EqualTo(1).Within(1e-7));
    }

    // By product Gauss–Hermite and trapezoid rules over the loads themselves (SciPy).
    [TestCase(30, "series [for i in 1..n -> 5 + R[i] - 0.3 * A - (1 + 0.5 * B) * i / n - 0.5 * C * sin(i)]", 0.003283033991380669)]
    [TestCase(10, "kOutOfN(5, [for i in 1..n -> 2 + R[i] - 0.5 * A - 0.7 * B * i / n])", 0.0060271243130330405)]
    [TestCase(100, "kOutOfN(50, [for i in 1..n -> 2 + R[i] - 0.5 * A - 0.7 * B * i / n])", 0.0007484955770225726)]
    public void SeveralCausesGiveFourDigits(int members, string system, double pf)
    {
        var result = (SystemFormResult)Scripts.Run(
            $"let n = {members}\nlet R[1..n] ~ Normal(0, 1)\nlet A, B, C ~ Normal(0, 1)\nlet r = form({system})")["r"];
        Assert.That(result.Pf / pf, Is.EqualTo(1).Within(1e-4));
        Assert.That(result.Warnings, Is.Empty);
    }

    // Correlated strengths share every coordinate, yet are the same as independent parts beside a common one.
    [Test]
    public void CausesAreFoundFromTheCorrelationsAlone()
    {
        const string System = "let S ~ Gumbel(mean = 1, cov = 20%)\nlet r = form(series [for i in 1..40 -> exp(R[i] / 5) - S * i / 100])";
        var whole = (SystemFormResult)Scripts.Run($"let R[1..40] ~ Normal(0, 1)\ncorr(R) = 0.36\n{System}")["r"];
        var parts = (SystemFormResult)Scripts.Run($"let Z[1..40] ~ Normal(0, 0.8)\nlet T ~ Normal(0, 0.6)\nlet R = Z + T\n{System}")["r"];
        Assert.That(whole.Pf / parts.Pf, Is.EqualTo(1).Within(1e-4));
        Assert.That(whole.Modes[^1].Beta, Is.EqualTo(parts.Modes[^1].Beta).Within(1e-6));
        Assert.That(whole.DesignPoint!["S"], Is.EqualTo(parts.DesignPoint!["S"]).Within(1e-5));
    }

    // By passing the density of each strength on to the next, on a grid, within Gauss–Hermite points for the load (NumPy).
    [Test]
    public void AChainWithoutCommonCausesIsSampledWithinItsModes()
    {
        var result = (SystemFormResult)Scripts.Run(
            "let R[1..301] ~ Normal(3.5, 1)\nlet S ~ Normal(1, 0.5)\nlet r = form(series [for i in 1..300 -> R[i] + R[i + 1] - S])")["r"];
        Assert.That(result.Pf / 0.009034, Is.EqualTo(1).Within(4e-3));
        Assert.That(result.Warnings, Is.Empty);
    }

    // With two modes both bounds are 2·Φ(−β) − P₁₂, where P₁₂ = Φ(−β) − 2·T(β, √((1 − ρ)/(1 + ρ))) by Owen's T (SciPy).
    [TestCase(0.7, 0.00246982238970135)]
    [TestCase(-0.5, 0.0026997959917851675)]
    [TestCase(0.9, 0.0020893916779564092)]
    public void ThePairsOfDitlevsensBoundsAreExact(double rho, double pf)
    {
        var bounds = Ditlevsen.Bounds([3, 3], (_, _) => rho);
        Assert.That(new[] { bounds.Low / pf, bounds.High / pf }, Is.All.EqualTo(1).Within(1e-12));
    }

    [Test]
    public void LeavesOtherCorrelationsAlone()
    {
        var graph = new GraphBuilder();
        var gates = Enumerable.Range(0, 12).Select(graph.Input).Aggregate((a, b) => graph.Apply(Op.Any, a, b));
        Func<int, int, double>[] correlations =
        [
            (i, j) => Math.Pow(0.5, Math.Abs(i - j)),
            (i, j) => i / 2 == j / 2 ? 0.5 : 0,
            (_, _) => -0.05,
            (_, _) => 1,
        ];
        double[] betas = [.. Enumerable.Repeat(3.0, 12)];
        var triangles = correlations.Select(rho =>
            betas.Select((_, i) => Enumerable.Range(0, i + 1).Select(j => i == j ? 1 : rho(i, j)).ToArray()).ToArray());
        Assert.That(triangles.Select(lower => CommonCauses.Probability(gates, betas, lower, 1e-4, 1e9, default)), Has.All.Null);
    }

    // Against the sum over all states of the modes, for gates that use a mode many times.
    [Test]
    public void TheDiagramAgreesWithCountingStates()
    {
        double[] p = [0.1, 0.25, 0.5, 0.7, 0.05, 0.9];
        var random = new RandomStream(5);
        var graph = new GraphBuilder();
        for (var trial = 0; trial < 40; trial++)
        {
            var gates = Gates(4);
            var expected = Enumerable.Range(0, 1 << p.Length).Where(state => Fails(gates, state))
                .Sum(state => p.Select((each, i) => HasFailed(state, i) ? each : 1 - each).Aggregate((a, b) => a * b));
            double[] inEveryLane = [.. p.SelectMany(each => Enumerable.Repeat(each, DecisionDiagram.Lanes))];
            Assert.That(DecisionDiagram.Of(gates)!.Probabilities(inEveryLane).ToArray(), Is.All.EqualTo(expected).Within(1e-14));
        }

        Node Gates(int depth) => depth == 0
            ? graph.Input((int)(random.NextUniform() * p.Length))
            : graph.Apply(random.NextUniform() < 0.5 ? Op.Any : Op.All, Gates(depth - 1), Gates(depth - 1));
    }

    private static bool HasFailed(int state, int mode) => ((state >> mode) & 1) == 1;

    private static bool Fails(Node gate, int state) => gate.Op switch
    {
        Op.Any => Fails(gate[0], state) || Fails(gate[1], state),
        Op.All => Fails(gate[0], state) && Fails(gate[1], state),
        _ => HasFailed(state, gate.Index),
    };
}
