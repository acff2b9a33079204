using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Tests.Methods.Solve;

/// <summary>
/// <c>solve</c> as it goes where nothing can be proved, on problems small enough to have exact answers. It puts them in series with a
/// mode that never fails but has no enclosure.
/// </summary>
internal static class WithoutProof
{
    public static (SolveResult Result, double Exact) Solve(KnownProblem known, double cov, long? samples = null)
    {
        var (sampled, exact) = known.Run<McsResult>("mcs(g, samples = 1)");
        var problem = sampled.Problem!;
        var graph = new GraphBuilder();
        var opaque = graph.Call(new NeverFails(), graph.Symbol(problem.Variables[0]));
        var subject = problem.Subject with { Node = graph.Apply(Op.Min, problem.Subject.Node, opaque) };
        return (AutoSolver.Run(new Problem(subject, problem.Space.Links), new RareSettings(samples, cov), new RunContext()), exact);
    }

    private sealed class NeverFails : GraphFunction, IBlockFunction
    {
        private const double Far = 1e30;

        public override string Name => "a mode that never fails";

        public override double? Work => 1;

        public override double Evaluate(ReadOnlySpan<double> arguments) => Far;

        public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results) => results.Fill(Far);

        public override Node Partial(GraphBuilder graph, Node call, int operand) => graph.Constant(0);
    }
}
