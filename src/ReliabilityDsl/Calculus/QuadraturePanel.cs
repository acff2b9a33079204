using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Calculus;

/// <summary>The integral over one stretch of x, by the Clenshaw–Curtis rule in s = ln |x − origin|.</summary>
/// <remarks>
/// With the origin far off, the nodes are spread almost as usual. With it at an end of the range, a power of the distance to that
/// end becomes an exponential in s, which is smooth. So one rule serves plain, singular and infinite ends. The error is estimated by
/// the last two Chebyshev coefficients, which for a smooth function overstates it by far.
/// </remarks>
internal sealed class QuadraturePanel(double[] inputs, int outputCount) : Lane(inputs, outputCount)
{
    /// <summary>The inputs: two ends, the origin, and 1 if f is to be read just inside the ends. The operands follow.</summary>
    public const int FromInput = 0, ToInput = 1, OriginInput = 2, InsetInput = 3, FirstOperand = 4;

    /// <summary>The outputs: the integral, its error, and ∫|f|.</summary>
    public const int ValueOutput = 0, ErrorOutput = 1, SizeOutput = 2;

    /// <summary>An error in a sentinel of this part of its size cannot hide a peak.</summary>
    public const double SentinelTolerance = 1e-6;

    // Then come the integrand in s at three nodes, their distances from the origin, and each sentinel's error, size and growth.
    private const int FirstSample = 3;
    private const int FirstDistance = 6;
    private const int FirstSentinel = 9;
    private const int OutputsOfSentinel = 3;

    // A few units in the last place, which puts an end on the right side of a jump.
    private const double Inset = 1e-15;

    // A sentinel that gains this factor over the last twelfth of a panel has not levelled off.
    private const double Growth = 1.05;

    // Where a tail follows no law, the integrand in s is taken to keep its size for this long: 13 orders of magnitude.
    private const double LengthOfUnknownTail = 30;

    // The nodes that tell how the integrand behaves beyond From.
    private static readonly int[] SampledNodes = [0, 3, 5];

    public double From => Inputs[FromInput];

    public double To => Inputs[ToInput];

    public double Origin => Inputs[OriginInput];

    public double Value => Outputs[ValueOutput];

    public double Error => Outputs[ErrorOutput];

    public double Size => Outputs[SizeOutput];

    public int SentinelCount => (Outputs.Length - FirstSentinel) / OutputsOfSentinel;

    /// <summary>The march that it is part of; null for the first try at a whole piece.</summary>
    public EndMarch? March { get; init; }

    public static int NodeCount => Quadrature.Rule.Nodes.Length;

    /// <summary>The output with a sentinel's error. The next has its size.</summary>
    public static int OutputOf(int sentinel) => FirstSentinel + (OutputsOfSentinel * sentinel);

    /// <summary>The origin for a first try from a to b. Over more than a factor of 2, 0 suits the power laws that are then usual.</summary>
    public static double OriginFor(double a, double b) => (a > 0 && b > 2 * a) || (b < 0 && a < 2 * b) ? 0 : a - (b - a);

    /// <summary>The rule as a graph, with all its nodes written out so that they are fused.</summary>
    /// <param name="f">The integrand, over input 0 (x) and the operands.</param>
    /// <param name="size">What its error is measured against: |f|, or more where f is a small difference.</param>
    /// <param name="sentinels">See <see cref="Terrain"/>.</param>
    /// <param name="operandCount">How many operands there are.</param>
    public static LaneProgram Program(Node f, Node size, IReadOnlyList<Node> sentinels, int operandCount)
    {
        var g = new GraphBuilder();
        var operands = g.Inputs(FirstOperand, operandCount);
        var from = g.Input(FromInput);
        var to = g.Input(ToInput);
        var origin = g.Input(OriginInput);
        var span = g.Apply(Op.Log, g.Divide(g.Subtract(to, origin), g.Subtract(from, origin)));
        var rows = new List<Node[]>();
        for (var j = 0; j < NodeCount; j++)
        {
            var x = NodeAt(j);
            var at = g.WithInputs([f, size, .. sentinels], [j == 0 || j == NodeCount - 1 ? Inside(x, j == 0 ? to : from) : x, .. operands]);
            var distance = Abs(g.Subtract(x, origin));
            rows.Add([g.Multiply(at[0], distance), g.Multiply(at[1], distance), .. at[2..]]);
        }

        var width = Abs(span);
        List<Node> outputs = [g.Multiply(width, Mean(0)), g.Multiply(width, Roughness(0)), g.Multiply(width, Mean(1))];
        outputs.AddRange(SampledNodes.Select(j => rows[j][0]));
        outputs.AddRange(SampledNodes.Select(j => Abs(g.Subtract(NodeAt(j), origin))));
        for (var column = 2; column < rows[0].Length; column++)
        {
            var atFrom = Abs(rows[0][column]);
            outputs.Add(Roughness(column));
            outputs.Add(g.Apply(Op.Max, g.Apply(Op.Max, atFrom, Abs(rows[^1][column])), Abs(rows[NodeCount / 2][column])));
            outputs.Add(g.Subtract(atFrom, g.Multiply(Growth, Abs(rows[SampledNodes[1]][column]))));
        }

        return new([.. outputs], FirstOperand + operandCount);

        Node Abs(Node node) => g.Apply(Op.Abs, node);

        Node NodeAt(int j)
        {
            if (j == 0 || j == NodeCount - 1)
                return j == 0 ? from : to;
            return g.Add(origin, g.Multiply(g.Subtract(from, origin), g.Apply(Op.Exp, g.Multiply(ShareOf(j), span))));
        }

        Node Inside(Node end, Node other)
        {
            var step = g.Multiply(g.Multiply(Inset, g.Input(InsetInput)), g.Add(Abs(end), Abs(g.Subtract(end, origin))));
            return g.Add(end, g.Multiply(step, g.Apply(Op.Sign, g.Subtract(other, end))));
        }

        Node Weighted(int column, Func<int, double> weight) =>
            g.Dot([.. Enumerable.Range(0, NodeCount).Select(weight)], [.. rows.Select(row => row[column])]);

        Node Mean(int column) => Weighted(column, j => Quadrature.Rule.Weights[j] / 2);

        Node Roughness(int column) =>
            g.Add(Abs(Weighted(column, j => Chebyshev(NodeCount - 1, j))), Abs(Weighted(column, j => Chebyshev(NodeCount - 2, j))));
    }

    public double SentinelError(int sentinel) => Outputs[OutputOf(sentinel)];

    public double SentinelSize(int sentinel) => Outputs[OutputOf(sentinel) + 1];

    /// <summary>Whether a sentinel is still growing on its way out through <see cref="From"/>.</summary>
    public bool SentinelGrows(int sentinel) => !(Outputs[OutputOf(sentinel) + 2] <= 0);

    /// <summary>The integral from <see cref="From"/> on outwards, if the integrand keeps to the power law that it has there.</summary>
    public (double Value, double Error) Tail()
    {
        var last = Outputs[FirstSample];
        var near = last / DecayRate(0);
        var far = last / DecayRate(1);
        var error = Math.Abs(near - far);
        return near / last > 0 && error < UnknownTail ? (near, error) : (0, UnknownTail);

        double DecayRate(int i) =>
            Math.Log(Outputs[FirstSample + i + 1] / Outputs[FirstSample + i])
            / Math.Abs(Math.Log(Outputs[FirstDistance + i + 1] / Outputs[FirstDistance + i]));
    }

    /// <summary>The error of a tail that follows no law.</summary>
    public double UnknownTail => LengthOfUnknownTail * Math.Abs(Outputs[FirstSample]);

    private static double ShareOf(int node) => (1 + Quadrature.Rule.Nodes[node]) / 2;

    // The weight of node j in the coefficient of T_k: (2/n)·cos(jkπ/n), halved at the ends.
    private static double Chebyshev(int k, int j)
    {
        var n = NodeCount - 1;
        return (j == 0 || j == n ? 1.0 : 2.0) / n * double.CosPi((double)j * k / n);
    }
}
