using ReliabilityDsl.Distributions.Families;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Methods.Conditioning;

/// <summary>
/// Turns a weight into an event, so that any method can integrate it. For a standard exponential E, the event E &gt; ln(M/w) has the
/// probability w/M wherever w ≤ M.
/// </summary>
internal sealed class Acceptance
{
    /// <summary>E. It is ordered after every variable of the script.</summary>
    public RandomVariable Variable { get; } =
        new("(chance of the observations)", long.MaxValue, new FixedLaw(Exponential.Family.Create(new() { ["rate"] = 1 })), Unit.None);

    /// <summary>The event's margin. Both sides are taken to about their square roots, which grow like distances in normal space.</summary>
    public Node Margin(GraphBuilder graph, Node logWeight, double logBound)
    {
        var shortfall = graph.Subtract(graph.Constant(logBound), logWeight);
        return graph.Subtract(graph.Call(Depth.Value, shortfall), graph.Call(Depth.Value, graph.Symbol(Variable)));
    }

    /// <summary>
    /// A rising function with a continuous slope: √(1 + x), but straight below 0, and logarithmic far out so that
    /// <see cref="ObservedDensity.RuledOut"/> swamps nothing.
    /// </summary>
    private sealed class Depth(bool isSlope) : GraphFunction, IBlockFunction
    {
        public static readonly Depth Value = new(isSlope: false);

        private const double FarRoot = 100;
        private static readonly Depth Slope = new(isSlope: true);

        public override string Name => "the weight of the observations";

        public override double? Work => 4;

        public override int Trend(int operand) => isSlope ? -1 : 1;

        public override double Evaluate(ReadOnlySpan<double> arguments) => At(arguments[0]);

        public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
        {
            var values = arguments[0].Span;
            for (var i = 0; i < results.Length; i++)
                results[i] = At(values[i]);
        }

        public override Node Partial(GraphBuilder graph, Node call, int operand) =>
            isSlope ? base.Partial(graph, call, operand) : graph.Call(Slope, call[0]);

        private double At(double x)
        {
            if (x < 0)
                return isSlope ? 0.5 : 1 + (x / 2);
            var root = Math.Sqrt(1 + Math.Min(x, double.MaxValue));
            if (root <= FarRoot)
                return isSlope ? 0.5 / root : root;
            return isSlope ? 0.5 * FarRoot / (1 + x) : FarRoot * (1 + Math.Log(root / FarRoot));
        }
    }
}
