using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Dependence;

/// <summary>
/// The copula of a bivariate Student t: given t₁, t₂ = ρ·t₁ + √((ν + t₁²)(1 − ρ²)/(ν + 1))·T with T of ν + 1 degrees of freedom.
/// </summary>
internal sealed class StudentCopula(double rho, double df) : Copula
{
    private readonly MarginalMap outer = new(Distribution.Create("StudentT", ("df", df)));
    private readonly MarginalMap inner = new(Distribution.Create("StudentT", ("df", df + 1)));
    private Score? score;

    public override string Name => "StudentCopula";

    public override IReadOnlyList<(string Name, double Value)> Parameters => [("rho", rho), ("df", df)];

    public override Node Conditional(GraphBuilder graph, Node first, Node own)
    {
        var t = graph.Call(outer, first);
        var spread = graph.Apply(Op.Sqrt, graph.Multiply((1 - (rho * rho)) / (df + 1), graph.Add(graph.Multiply(t, t), df)));
        return graph.Call(score ??= new Score(outer), graph.Add(graph.Multiply(rho, t), graph.Multiply(spread, graph.Call(inner, own))));
    }

    /// <summary>The inverse of a marginal's map.</summary>
    private sealed class Score(MarginalMap map) : GraphFunction, IHasApproximation
    {
        private readonly GraphFunction ofAsinh =
            ApproximationParts.Tabulated("a t score", s => map.Distribution.ToNormal(Math.Sinh(s)));

        public override string Name => "the StudentCopula copula";

        public override double Evaluate(ReadOnlySpan<double> arguments) => map.Distribution.ToNormal(arguments[0]);

        public override Enclosure Enclose(ReadOnlySpan<Enclosure> arguments) =>
            arguments[0].IsEmpty ? Enclosure.Undefined : ScoreBetween(Evaluate([arguments[0].Low]), Evaluate([arguments[0].High]));

        // In asinh t the heavy tails are short and smooth.
        public Node Approximation(GraphBuilder graph, Node[] operands)
        {
            var t = operands[0];
            var size = graph.Apply(Op.Log, graph.Add(graph.Apply(Op.Abs, t), graph.Apply(Op.Sqrt, graph.Add(graph.Multiply(t, t), 1))));
            return graph.Where(graph.Add(size, -100), graph.Call(ofAsinh, graph.Select(t, graph.Negate(size), size)));
        }

        public override Node Partial(GraphBuilder graph, Node call, int operand) =>
            graph.Divide(graph.Constant(1), map.Partial(graph, graph.Call(map, call), 0));
    }
}
