using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Distributions;

/// <summary>z ↦ x = F⁻¹(Φ(z)) as an operation of the graph, with its first two derivatives.</summary>
internal sealed class MarginalMap : GraphFunction
{
    private readonly Slope slope;

    public MarginalMap(Distribution distribution)
    {
        Distribution = distribution;
        slope = new Slope(distribution);
    }

    public Distribution Distribution { get; }

    public override string Name => $"the {Distribution.Name} quantile";

    public override bool IsMapOfStandardNormal => !Distribution.IsDiscrete;

    public override bool IsStaircase => Distribution.IsDiscrete;

    public override int Convexity => Distribution.Convexity;

    public override double Evaluate(ReadOnlySpan<double> arguments) =>
        double.IsNaN(arguments[0]) ? double.NaN : Distribution.FromNormal(arguments[0]);

    public override Enclosure Enclose(ReadOnlySpan<Enclosure> arguments) => Distribution.Enclose(arguments[0]);

    public override Node Partial(GraphBuilder graph, Node call, int operand) =>
        Distribution.IsDiscrete ? graph.Constant(0) : graph.Call(slope, call[0], call);

    /// <summary>x′ of (z, x). x is passed only to save finding it again, so the whole derivative is counted against z.</summary>
    private sealed class Slope(Distribution distribution) : GraphFunction
    {
        private readonly Curvature curvature = new(distribution);

        public override string Name => $"the slope of the {distribution.Name} quantile";

        public override double Evaluate(ReadOnlySpan<double> arguments) => distribution.NormalSlope(arguments[0], arguments[1]);

        public override Node Partial(GraphBuilder graph, Node call, int operand) =>
            operand == 0 ? graph.Call(curvature, call[0], call[1], call) : graph.Constant(0);
    }

    /// <summary>x″ of (z, x, x′).</summary>
    private sealed class Curvature(Distribution distribution) : GraphFunction
    {
        public override string Name => $"the curvature of the {distribution.Name} quantile";

        public override double Evaluate(ReadOnlySpan<double> arguments) =>
            distribution.NormalCurvature(arguments[0], arguments[1], arguments[2]);
    }
}
