using ReliabilityDsl.Binding;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using static ReliabilityDsl.Tests.Scripts;

namespace ReliabilityDsl.Tests.Binding;

internal sealed class TieTests
{
    // P(N > 3) and P(N ≥ 3) for Binomial(10, 0.3), from scipy.stats.binom.sf.
    private const double AboveThree = 0.3503892816;
    private const double FromThree = 0.6172172136;

    private static readonly string[] Units = ["mm", "cm", "in", "ft", "kip", "psi", "deg", "degF", "mm^4", "kN/m^3", "month", "pcf"];

    [TestCase("floor(1200<mm> / 100<mm>)", 12)]
    [TestCase("ceil(2100<mm> / 300<mm>)", 7)]
    [TestCase("floor(0.3 / 0.1)", 3)]
    [TestCase("floor((1201<mm> - 1200<mm>) / 1<mm>)", 1)]
    [TestCase("ceil(sum [for i in 1..100 -> 100<mm>] / 1<m>)", 10)]
    [TestCase("sign(36<in> - 3<ft>)", 0)]
    [TestCase("[5; 6; 7][300<mm> / 100<mm>]", 7)]
    [TestCase("length [0<in>..1<in>..3<ft>]", 37)]
    [TestCase("if 36<in> < 3<ft> then 1 else 2", 2)]
    [TestCase("mean(Binomial(n = 1200<mm> / 100<mm>, p = 0.5))", 6)]
    [TestCase("cdf(Discrete(values = [3<ft>; 4<ft>], probabilities = [0.25; 0.75]), 36<in>)", 0.25)]
    [TestCase("floor(12 - 1e-12)", 11)]
    public void ConstantsAreAsOnPaper(string expression, double expected) => Assert.That(Value(expression), Is.EqualTo(expected));

    [TestCase("36<in> >= 3<ft> && 36<in> <= 3<ft> && 36<in> = 3<ft> && not (36<in> <> 3<ft>)")]
    [TestCase("144<psf> = 1<psi> && 1<cm^4> = 10000<mm^4> && 3 * 10<deg> = 30<deg> && [12<in>] = [1<ft>]")]
    [TestCase("1 + 1e-12 > 1 && 1.000000000001<m> > 1000<mm> && 1000 + 1e-12 <> 1000 && 1e-300 > 0")]
    [TestCase("1 - Phi 7.5 > 3e-14 && 9007199254740991 > 9007199254740990 && infinity = infinity")]
    [TestCase("fold (fun x i -> 3.1 * x - 2.1 * x) 1.5 [1..200] + 1e-11 > fold (fun x i -> 3.1 * x - 2.1 * x) 1.5 [1..200]")]
    public void Holds(string condition) => Assert.That(Run($"check {condition}").ExitCode, Is.Zero);

    [TestCaseSource(nameof(Units))]
    public void MultiplesTieInAnyUnit(string unit)
    {
        var checks = Enumerable.Range(1, 60).Select(n =>
            $"check floor({7 * n}<{unit}> / 7<{unit}>) = {n} && {n} * 7<{unit}> = {7 * n}<{unit}> " +
            $"&& {1000 + n}<{unit}> - 1000<{unit}> = {n}<{unit}>");
        Assert.That(Run(string.Join('\n', checks)).ExitCode, Is.Zero);
    }

    [TestCase("300<mm> - N * 100<mm>", AboveThree)]
    [TestCase("N * 12<in> > 3<ft>", AboveThree)]
    [TestCase("N * 1<ft> > 36<in>", AboveThree)]
    [TestCase("N * 12<in> >= 3<ft>", FromThree)]
    [TestCase("N * 100<mm> = 300<mm>", FromThree - AboveThree)]
    [TestCase("sum [300<mm>; -N * 100<mm>]", AboveThree)]
    [TestCase("(5000<mm> + N * 1<mm>) - 5000<mm> > 3<mm>", AboveThree)]
    [TestCase("ceil(N * 100<mm> / 300<mm>) > 1", AboveThree)]
    [TestCase("sign(300<mm> - N * 100<mm>)", AboveThree)]
    [TestCase("R * (300<mm> - N * 100<mm>)", AboveThree)]
    [TestCase("if N * 100<mm> <= 300<mm> then R else -R", AboveThree)]
    [TestCase("N * 100<mm> > 299.9999999997<mm>", FromThree)]
    [TestCase("D - 3<ft>", 0.2)]
    [TestCase("M - 3<ft>", 0)]
    [TestCase("M <= 3<ft>", 0.4)]
    [TestCase("M <= 36<in>", 0.4)]
    [TestCase("min(R * 36<in>, 36<in>) >= 3<ft>", 0.5)]
    public void LimitStatesWithAtomsKeepTheirTies(string g, double pf)
    {
        var run = Run($"""
            let N ~ Binomial(n = 10, p = 0.3)
            let R ~ LogNormal(median = 1, sigmaLn = 0.1)
            let D ~ Discrete(values = [30<in>; 36<in>; 40<in>], probabilities = [0.2; 0.5; 0.3])
            let M ~ Mixture([36<in>; Uniform(40<in>, 50<in>)], weights = [0.4; 0.6])
            let sampled = mcs({g}, samples = 40000).pf
            let solved = solve({g}).pf
            """);

        // Four standard errors of either.
        Assert.That(run.Values["sampled"], Is.EqualTo(pf).Within(0.01));
        Assert.That(run.Values["solved"], Is.EqualTo(pf).Within(0.025));
    }

    [Test]
    public void FormSweepAndSetAgreeWithTheScriptWithoutUnits()
    {
        const string Text = """
            let N ~ Binomial(n = 10, p = 0.02)
            let a = 250<mm>
            let bare = form(300 - N * 100).beta
            let set = form(a - N * 100<mm>).beta
            let swept = sweep(a - N * 100<mm>, vary = a, over = [200; 300]).points[2].beta
            """;
        var values = Run(Text, new RunOptions { Overrides = new Dictionary<string, string> { ["a"] = "300" } }).Values;
        Assert.That(new[] { values["set"], values["swept"] }, Is.All.EqualTo(values["bare"]).Within(1e-6));
    }

    [Test]
    public void GraphsOfContinuousVariablesStayAsTheyAre()
    {
        var graph = new GraphBuilder();
        var ties = new TieKeeper(graph);
        var law = new FixedLaw(new ReliabilityDsl.Distributions.Families.Normal(0, 1));
        var x = graph.Symbol(new RandomVariable("X", 0, law, ReliabilityDsl.Units.Unit.None));
        var limit = graph.Constant(0.3);
        foreach (var load in new[] { x, graph.Apply(Op.Max, x, graph.Constant(0)), graph.Apply(Op.Min, x, limit) })
        {
            Assert.That(ties.Apply(Op.Subtract, limit, load), Is.SameAs(graph.Subtract(limit, load)));
            Assert.That(ties.Apply(Op.Floor, load), Is.SameAs(graph.Apply(Op.Floor, load)));
        }
    }
}
