using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Calculus;

/// <summary>One step of Dormand and Prince's Runge–Kutta pair of orders 5 and 4, as a graph.</summary>
/// <remarks>
/// Its inputs are the time, the step, the ends of the piece of time that it is in, the operands and the state. Its outputs are the
/// new state, the estimated error of each component, and that of each sentinel as a multiple of what is allowed.
/// </remarks>
internal static class DormandPrince
{
    public const int TimeInput = 0, StepInput = 1, EarliestInput = 2, LatestInput = 3, FirstOperand = 4;

    private static readonly double[] Times = [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    // The last row gives the solution of order 5.
    private static readonly double[][] Stages =
    [
        [],
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    // The weights of order 5 less those of order 4.
    private static readonly double[] Errors = [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];

    public static int StageCount => Times.Length;

    /// <param name="rates">dy/dt, over the time, the operands and the state.</param>
    /// <param name="sentinels">Those that go by the time alone; see <see cref="Terrain"/>.</param>
    /// <param name="operandCount">How many operands there are.</param>
    public static LaneProgram Step(Node[] rates, IReadOnlyList<Node> sentinels, int operandCount)
    {
        var g = new GraphBuilder();
        var step = g.Input(StepInput);
        var earliest = g.Input(EarliestInput);
        var latest = g.Input(LatestInput);
        var operands = g.Inputs(FirstOperand, operandCount);
        var start = g.Inputs(FirstOperand + operandCount, rates.Length);

        // f may jump at the ends of the piece, so it is read only inside.
        var times = Array.ConvertAll(Times, share =>
            g.Apply(Op.Min, latest, g.Apply(Op.Max, earliest, g.Add(g.Input(TimeInput), g.Multiply(share, step)))));
        var slopes = new List<Node[]>();
        var state = start;
        foreach (var (weights, time) in Stages.Zip(times))
        {
            state = weights.Length == 0 ? start : [.. start.Select((y, i) => g.Add(y, Increment(weights, i)))];
            slopes.Add(g.WithInputs(rates, [time, .. operands, .. state]));
        }

        var errors = start.Select((_, i) => Abs(Increment(Errors, i)));
        return new([.. state, .. errors, .. sentinels.Select(ErrorOf)], FirstOperand + operandCount + rates.Length);

        Node Abs(Node node) => g.Apply(Op.Abs, node);

        Node Increment(double[] weights, int component) =>
            g.Multiply(step, g.Dot(weights, [.. slopes.Select(slope => slope[component])]));

        // A sentinel is monotone on the piece, so it is largest at an end.
        Node ErrorOf(Node sentinel)
        {
            var size = g.Apply(Op.Max, Abs(At(earliest)), Abs(At(latest)));
            var error = Abs(g.Dot(Errors, Array.ConvertAll(times, At)));
            return g.Divide(error, g.Multiply(QuadraturePanel.SentinelTolerance, size));

            Node At(Node time) => g.WithInputs([sentinel], [time, .. operands])[0];
        }
    }
}
