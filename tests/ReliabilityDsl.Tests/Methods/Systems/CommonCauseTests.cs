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

    [Test]
    public void LeavesOtherCorrelationsAlone()
    {
        var graph = new GraphBuilder();
        var gates = Enumerable.Range(0, 12).Select(graph.Input).Aggregate((a, b) => graph.Apply(Op.Any, a, b));
        Func<int, int, double>[] correlations =
        [
            (i, j) => Math.Pow(0.5, Math.Abs(i - j)),
            (i, j) => i / 6 == j / 6 ? 0.5 : 0,
            (i, j) => i + j == 21 ? 0.31 : 0.3,
            (_, _) => -0.05,
            (_, _) => 1,
        ];
        double[] betas = [.. Enumerable.Repeat(3.0, 12)];
        Assert.That(correlations.Select(rho => CommonCause.Probability(gates, betas, rho, default)), Has.All.Null);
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
            Assert.That(DecisionDiagram.Of(gates)!.Probability(p), Is.EqualTo(expected).Within(1e-14));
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
