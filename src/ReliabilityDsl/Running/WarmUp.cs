using ReliabilityDsl.Analyses;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Methods.MonteCarlo;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Running;

/// <summary>
/// Most of a short run goes to the runtime, loading types and compiling the vector loops for this processor. Solving a small problem
/// on a spare core has that done for the later stages while the first are still reading the script.
/// </summary>
internal static class WarmUp
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(() => Rehearse()) { IsBackground = true }.Start();
    }

    public static (AnalysisResult Sampled, AnalysisResult FirstOrder) Rehearse()
    {
        GC.KeepAlive(Analysis.All);
        var graph = new GraphBuilder();
        var resistance = Variable("R", 0, Distribution.Create("Normal", ("mean", 3), ("sd", 1)));
        var load = Variable("S", 1, Distribution.Create("Gumbel", ("mean", 1), ("sd", 1)));
        var problem = new Problem(new Quantity(graph.Subtract(resistance, load), "g", Unit.None), []);
        var context = new RunContext { Threads = 1 };
        var sampled = MonteCarlo.Run(problem, new McsSettings(20_000, null, RunContext.DefaultSeed), context);
        return (sampled, Form.Run(problem, new SearchSettings(), context));

        Node Variable(string name, int order, Distribution law) =>
            graph.Symbol(new RandomVariable(name, order, new FixedLaw(law), Unit.None));
    }
}
