using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Calculus;

/// <summary>
/// Of the operands: the sum, over the cuts inside an integral's range, of how much a function steps up there. It is the part of the
/// integral's derivative that comes from jumps that move, and its own derivatives are sums of the same kind.
/// </summary>
internal sealed class JumpSum : GraphFunction
{
    // The two sides of a cut are read this far from it, as a part of its size: well past rounding, and well short of 1e-9.
    private const double Aside = 1e-11;

    private readonly Node[] bodies;
    private readonly IntegrationRange range;
    private readonly ScalarProgram[] programs;

    private JumpSum(Node[] bodies, IntegrationRange range)
    {
        this.bodies = bodies;
        this.range = range;
        programs = Array.ConvertAll(bodies, body => new ScalarProgram([body], 1 + range.OperandCount));
    }

    public override string Name => "the slope of integrate";

    /// <summary>The sum of the steps of <paramref name="bodies"/>[i] at the places of landmark i.</summary>
    public static Node Of(GraphBuilder graph, Node[] bodies, IntegrationRange range, Node[] operands) =>
        Array.TrueForAll(bodies, body => body.IsConstant) ? graph.Constant(0) : graph.Call(new JumpSum(bodies, range), operands);

    public override double Evaluate(ReadOnlySpan<double> arguments)
    {
        if (range.Cut(arguments) is not ({ } cuts, var direction))
            return double.NaN;
        double[] point = [0, .. arguments];
        var total = 0.0;
        for (var i = 1; i < cuts.Count - 1; i++)
        {
            var (x, landmark) = cuts[i];
            var room = Math.Min(x - cuts[i - 1].X, cuts[i + 1].X - x);
            var offset = Math.Min(Aside * Math.Max(Math.Abs(x), Math.Min(room, 1)), room / 4);
            point[0] = x + offset;
            var after = programs[landmark].Evaluate(point);
            point[0] = x - offset;
            total += after - programs[landmark].Evaluate(point);
        }

        return direction * total;
    }

    // A step is read at a place that moves, so h becomes h_θ + h_x·velocity.
    public override Node Partial(GraphBuilder graph, Node call, int operand)
    {
        var g = new GraphBuilder();
        var input = 1 + operand;
        var slopes = bodies.Zip(range.Terrain.Landmarks, (body, mark) =>
            g.Add(g.Slope(body, input), g.Apply(Op.Scale, mark.Velocity(g, input), g.Slope(body, 0))));
        return Of(graph, [.. slopes], range, call.Operands);
    }
}
