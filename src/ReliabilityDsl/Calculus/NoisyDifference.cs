using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Calculus;

/// <summary>The partial derivative of a function whose values have more noise than that of rounding.</summary>
/// <param name="function">The function.</param>
/// <param name="operand">What it is differentiated by.</param>
/// <param name="noise">Its error, as a part of its value.</param>
internal sealed class NoisyDifference(GraphFunction function, int operand, double noise) : GraphFunction
{
    // Differences start from this part of the operand, and are extrapolated to a step of 0.
    private const double FirstStep = 0.02;

    // A difference magnifies the noise about so many times.
    private const double Magnification = 100;

    public override string Name => $"the slope of {function.Name}";

    public override double Evaluate(ReadOnlySpan<double> arguments)
    {
        var point = arguments.ToArray();
        var x = point[operand];
        var error = noise * Math.Abs(At(x));
        return Derivative.Of(At, x, FirstStep * (x == 0 ? 1 : Math.Abs(x)), error);

        double At(double value)
        {
            point[operand] = value;
            return function.Evaluate(point);
        }
    }

    public override Node Partial(GraphBuilder graph, Node call, int operand) =>
        graph.Call(new NoisyDifference(this, operand, Magnification * noise), call.Operands);
}
