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

    // Enough to go through every step of the proof.
    private const double ProofToRehearse = 2e4;

    // A longer script is not looked into. It will take a while in any case.
    private const int LongestGlance = 1 << 16;

    public static void Start(string[] args)
    {
        if (Environment.ProcessorCount > 2)
        {
            InBackground(() => RehearseFirstOrder());
            InBackground(() => RehearseSampling());
        }
        else if (Environment.ProcessorCount == 2)
        {
            InBackground(() =>
            {
                if (MaySample(args))
                    RehearseSampling();
                RehearseFirstOrder();
            });
        }
    }

    /// <summary>A guess from a glance at the script, which decides only what the one spare core does first.</summary>
    public static bool MaySample(string[] args)
    {
        try
        {
            // A pipe has no length, and reading it would take the script away.
            var path = Array.Find(args, word => word.EndsWith(".rel", StringComparison.Ordinal));
            if (path is null || new FileInfo(path) is not { Exists: true, LinkTarget: null, Length: > 0 and < LongestGlance })
                return true;
            ReadOnlySpan<byte> text = File.ReadAllBytes(path);
            return text.IndexOf("mcs"u8) >= 0 || text.IndexOf("solve"u8) >= 0 || text.IndexOf("simulate"u8) >= 0
                || text.IndexOf("#load"u8) >= 0;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return true;
        }
    }

    public static AnalysisResult RehearseFirstOrder()
    {
        var problem = SmallProblem();
        var found = Form.Run(problem, new SearchSettings { ProofWork = ProofToRehearse }, new RunContext());
        var result = ResultReview.WithCautions(found with { Problem = problem });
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
