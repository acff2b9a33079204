using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Model;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Cli;

/// <summary>
/// Most of a short run goes to the runtime, which loads each type and links each method when it is first used. Spare cores rehearse the
/// later stages on a small problem, so that this is done by the time that the user's script reaches them.
/// </summary>
internal static class WarmUp
{
    private const int SamplesToRehearse = 20_000;

    public static void Start()
    {
        var cores = Environment.ProcessorCount;
        if (cores == 1)
            return;
        InBackground(() => RehearseFirstOrder());
        InBackground(() =>
        {
            RehearseReading();
            if (cores <= 3)
                RehearseSampling();
        });
        if (cores > 3)
            InBackground(() => RehearseSampling());
    }

    public static RunRecord RehearseReading()
    {
        var script = """
            let R ~ LogNormal(mean = 3, cov = 10%)
            let S ~ Gumbel(mean = 1, sd = 1)
            corr(R, S) = 0.1
            form(2 * R - S)
            """;
        return ScriptRunner.Run(loader => loader.AddText(script, "warm-up"), new RunOptions(), solve: false, CancellationToken.None);
    }

    public static AnalysisResult RehearseFirstOrder()
    {
        var problem = SmallProblem();
        var result = ResultReview.WithCautions(Form.Run(problem, new SearchSettings(), new RunContext()) with { Problem = problem });
        var record = new RunRecord { Variables = RunSummary.Variables(problem.Variables, []), Output = [result] };
        OutlinePrinter.Print(new Terminal(TextWriter.Null), RunOutline.Of(record, Detail.Console));
        return result;
    }

    public static AnalysisResult RehearseSampling() => MonteCarlo.Run(
        SmallProblem(), new McsSettings(SamplesToRehearse, null, RunContext.DefaultSeed), new RunContext { Threads = 1 });

    private static void InBackground(ThreadStart work) => new Thread(work) { IsBackground = true }.Start();

    private static Problem SmallProblem()
    {
        var graph = new GraphBuilder();
        var strength = Variable("Y", 0, "Weibull", mean: 4);
        var area = Variable("A", 1, "Normal", mean: 4);
        var load = Variable("Q", 2, "Gumbel", mean: 4);
        return new Problem(new Quantity(graph.Subtract(graph.Multiply(strength, area), load), "g", Unit.None), []);

        Node Variable(string name, int order, string family, double mean)
        {
            var distribution = Distribution.Create(family, new DistributionArguments { ["mean"] = mean, ["sd"] = 1 });
            return graph.Symbol(new RandomVariable(name, order, new FixedLaw(distribution), Unit.None));
        }
    }
}
