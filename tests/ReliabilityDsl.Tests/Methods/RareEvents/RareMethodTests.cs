using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Tests.Methods.RareEvents;

internal sealed class RareMethodTests
{
    private static readonly string[] Methods = ["importance", "subset", "line", "directional"];
    private static readonly string[] WithSolve = [.. Methods, "solve"];

    // 6% is four standard errors at this c.o.v. A bias of 8% fails nine cases in ten, and one of 5% a quarter of them.
    [Test]
    public void FindsTheExactValue(
        [ValueSource(nameof(Methods))] string method,
        [Values("resistance-load", "rp55", "rp110", "rp111", "thin-slab", "staircase", "rare-shock", "conditions",
            "hidden-well")] string name)
    {
        var (result, exact) = KnownProblem.Named(name).Run<SamplingResult>($"{method}(g, cov = 1.5%)");
        Assert.That(result.Cov, Is.LessThanOrEqualTo(0.015), () => string.Join('\n', result.Warnings));
        Assert.That(result.Pf, Is.EqualTo(exact).Within(6).Percent);
        Assert.That(KnownProblem.ErrorOf(result, exact), Is.InRange(-4.5, 4.5));
    }

    [Test]
    public void GivesOneAnswerAtAnyThreadCount([ValueSource(nameof(WithSolve))] string method)
    {
        var results = Array.ConvertAll(
            [1, 3], threads =>
                KnownProblem.Named("rp28").Run<SamplingResult>($"{method}(g, cov = 5%)", new RunOptions { Threads = threads }).Result);
        Assert.That((results[0].Pf, results[0].Cov, results[0].Evaluations),
            Is.EqualTo((results[1].Pf, results[1].Cov, results[1].Evaluations)));
    }

    [Test]
    public void KeepsToItsCap([ValueSource(nameof(WithSolve))] string method, [Values(1, 40, 700, 30_000)] int cap)
    {
        var (result, exact) = KnownProblem.Named("resistance-load").Run<SamplingResult>($"{method}(g, samples = {cap})");
        Assert.That(result.Evaluations, Is.LessThanOrEqualTo(cap));
        if (result.IsTrustworthy)
            Assert.That(Math.Log(result.Pf!.Value / exact) / result.Cov, Is.InRange(-4.5, 4.5));
        else
            Assert.That(result.Warnings, Is.Not.Empty);
        if (cap == 30_000)
            Assert.That(result.Converged, () => string.Join('\n', result.Warnings));
    }

    [Test]
    public void CountsEveryCallOfAnExpensiveModel([ValueSource(nameof(Methods))] string method)
    {
        var (graph, model) = (new GraphBuilder(), new CountedPlane());
        var variables = Enumerable.Range(0, 2)
            .Select(i => graph.Symbol(
                new RandomVariable($"x{i}", i, new FixedLaw(new ReliabilityDsl.Distributions.Families.Normal(0, 1)), Unit.None)));
        var problem = new Problem(new Quantity(graph.Call(model, [.. variables]), "g", Unit.None), []);
        Func<Problem, RareSettings, RunContext, SamplingResult> run = method switch
        {
            "importance" => RareMethods.Importance,
            "subset" => RareMethods.Subset,
            "line" => RareMethods.Line,
            _ => RareMethods.Directional,
        };
        var result = run(problem, new RareSettings(Samples: 3_000, Cov: 0.1), new RunContext { Threads = 4 });
        Assert.That(model.Calls, Is.InRange(1, result.Evaluations));
        Assert.That(result.Evaluations, Is.LessThanOrEqualTo(3_000));
    }

    [Test]
    public void EndsWhenCancelled()
    {
        var problem = KnownProblem.Named("rp28").Run<FormResult>("form g").Result.Problem!;
        var context = new RunContext { Cancellation = new CancellationToken(canceled: true) };
        foreach (var run in (Func<Problem, RareSettings, RunContext, SamplingResult>[])
            [RareMethods.Importance, RareMethods.Subset, RareMethods.Line, RareMethods.Directional, AutoSolver.Run])
        {
            var result = run(problem, new RareSettings(), context);
            Assert.That((result.IsTrustworthy, result.Warnings.Count), Is.EqualTo((false, 1)), result.Method);
        }
    }

    [Test]
    public void RefusesAnEstimateThatMissesMostOfTheRegion()
    {
        var run = Scripts.Run("let X[1..60] ~ Normal(0, 1)\nlet r = directional(5.5 - sum X / sqrt 60, samples = 3e5)");
        Assert.That((run["r"].Converged, run.ExitCode), Is.EqualTo((false, 1)));
    }

    [Test]
    public void SubsetReportsItsLevels()
    {
        // On g = 4 − x the probability of the level at t is Φ(t − 4).
        var result = (SubsetResult)Scripts.Run("let x ~ Normal(0, 1)\nlet r = subset(4 - x, cov = 3%)")["r"];
        Assert.That(result.Levels[^1].Threshold, Is.Zero);
        foreach (var level in result.Levels)
            Assert.That(level.Probability, Is.EqualTo(Operations.Apply(Op.Phi, level.Threshold - 4, 0)).Within(14).Percent);
    }

    [Test]
    public void FindsNothingWhereNothingFails([ValueSource(nameof(Methods))] string method)
    {
        var result = Scripts.Run($"let x ~ Normal(0, 1)\nlet r = {method}(x*x - 2*x + 2, samples = 1e5)")["r"];
        Assert.That((result.Converged, result.Warnings.Single().Code), Is.EqualTo((false, "no-failure-found")));
    }

    private sealed class CountedPlane : GraphFunction
    {
        private long calls;

        public long Calls => calls;

        public override string Name => "a counted plane";

        public override bool IsExpensive => true;

        public override double Evaluate(ReadOnlySpan<double> arguments)
        {
            Interlocked.Increment(ref calls);
            return 3 - arguments[0] - arguments[1];
        }

        public override Node Partial(GraphBuilder graph, Node call, int operand) => graph.Constant(-1);
    }
}
