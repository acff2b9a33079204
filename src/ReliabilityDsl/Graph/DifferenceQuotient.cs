namespace ReliabilityDsl.Graph;

/// <summary>The partial derivative of a function that has no formula for it.</summary>
internal sealed class DifferenceQuotient(GraphFunction function, int operand) : GraphFunction
{
    private const int Attempts = 8;

    public override string Name => $"the slope of {function.Name}";

    public override bool IsExpensive => function.IsExpensive;

    // Central differences over h and 2h, combined by Richardson's rule. The argument's scale is unknown (it may be a rounding
    // error away from 0, or 1e6 with a spread of 1), so h grows while rounding swamps the difference and shrinks while the two
    // quotients disagree; the step with the least estimated error is kept.
    public override double Evaluate(ReadOnlySpan<double> arguments)
    {
        var point = arguments.ToArray();
        var x = point[operand];
        var step = x == 0 ? 1e-3 : 1e-3 * Math.Abs(x);
        var (best, leastError, direction) = (double.NaN, double.PositiveInfinity, 0);
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            var (above, below) = (At(x + step), At(x - step));
            var near = (above - below) / (2 * step);
            var far = (At(x + (2 * step)) - At(x - (2 * step))) / (4 * step);
            var rounding = 1e-15 * (Math.Abs(above) + Math.Abs(below)) / step;
            var disagreement = Math.Abs(near - far);
            var error = rounding + (near == 0 ? disagreement : disagreement * Math.Min(1, disagreement / Math.Abs(near)));
            if (error < leastError)
                (best, leastError) = (near + ((near - far) / 3), error);
            var wanted = disagreement <= 4 * rounding ? 1 : -1;
            if (error <= 1e-9 * Math.Abs(near) || wanted == -direction)
                break;
            direction = wanted;
            step *= wanted > 0 ? 300 : 1.0 / 16;
        }

        return best;

        double At(double value)
        {
            point[operand] = value;
            return function.Evaluate(point);
        }
    }
}
