using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Graph;

/// <summary>The partial derivative of a function that has no formula for it.</summary>
internal sealed class DifferenceQuotient(GraphFunction function, int operand) : GraphFunction
{
    // Its square, 1e-9, is the accuracy that the search for a design point needs of a gradient.
    private const double Tolerance = 3e-5;

    public override string Name => $"the slope of {function.Name}";

    public override bool IsExpensive => function.IsExpensive;

    public override double Evaluate(ReadOnlySpan<double> arguments)
    {
        var point = arguments.ToArray();
        var x = point[operand];

        // Only a guess: the argument may be a rounding error away from 0, or 1e6 with a spread of 1.
        var scale = x == 0 ? 1 : Math.Abs(x);
        return Derivative.WithStepSearch(At, x, scale, noise: 0, Tolerance).Slope;

        double At(double value)
        {
            point[operand] = value;
            return function.Evaluate(point);
        }
    }
}
