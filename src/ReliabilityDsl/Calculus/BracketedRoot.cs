using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Calculus;

/// <summary>Of (lower, upper, θ): an x between the bounds with f(x, θ) = 0. Its derivatives are exact: ∂x/∂θ = −f_θ/f_x.</summary>
/// <param name="f">Over input 0 (x) and the operands θ.</param>
/// <param name="operandCount">How many θ there are.</param>
/// <param name="workload">What f costs.</param>
internal sealed class BracketedRoot(Node f, int operandCount, Workload workload) : GraphFunction, IBlockFunction
{
    private const int Bounds = 2;

    // The nanoseconds that the search itself spends on a step, and the steps that are assumed where they cannot be counted.
    private const double WorkOfStep = 55;
    private const int UsualSteps = 15;

    // Interval evaluations spent on each end of an enclosure.
    private const int Shavings = 24;

    private readonly LaneProgram program = new([f], 1 + operandCount);
    private readonly Lazy<IntervalProgram> intervals = new(() => new IntervalProgram(f));
    private readonly bool isContinuous = GraphWalk.InOrder([f]).TrueForAll(IsContinuous);

    public override string Name => "root";

    public override double? Work =>
        field ??= (WorkOfStep + workload.OfFunction) * (workload.Typical is { } typical ? Solved(typical).Evaluations : UsualSteps);

    public override string Describe(IReadOnlyList<double> arguments) => $"root, {Solved([.. arguments]).Trouble?.Invoke()}";

    public override double Evaluate(ReadOnlySpan<double> arguments) => Solved(arguments).Root;

    public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        var lanes = new RootLane[results.Length];
        for (var i = 0; i < lanes.Length; i++)
            lanes[i] = LaneOf(LaneProgram.Sample(arguments, i));
        program.FinishAll(lanes);
        for (var i = 0; i < lanes.Length; i++)
            results[i] = lanes[i].Root;
    }

    public override Node Partial(GraphBuilder graph, Node call, int operand)
    {
        if (operand < Bounds)
            return graph.Constant(0);
        var slopes = graph.WithInputs(Derived.Get(Slopes), [call, .. call.Operands[Bounds..]]);
        return graph.Negate(graph.Divide(slopes[1 + operand - Bounds], slopes[0]));
    }

    // Every zero lies in what is left of the bracket when stretches on which f cannot be 0 are shaved off its ends.
    public override Enclosure Enclose(ReadOnlySpan<Enclosure> arguments)
    {
        if (arguments[0].IsEmpty || arguments[1].IsEmpty)
            return Enclosure.Undefined;
        var bracket = arguments[0].Hull(arguments[1]);
        if (!bracket.IsBounded)
            return new Enclosure(bracket.Low, bracket.High) { MayBeUndefined = true };
        var values = intervals.Value.Given([.. arguments[Bounds..]]);
        var overAll = values(new Enclosure(bracket.Low, bracket.High));
        var changesSign = values(arguments[0]).WeakSign * values(arguments[1]).WeakSign < 0;
        var isCertain = changesSign && isContinuous && overAll is { MayBeUndefined: false, MayBeInfinite: false, IsBounded: true };
        var low = Shaved(values, bracket.Low, bracket.High);
        var high = Shaved(values, bracket.High, low);
        return new Enclosure(low, high).Widened(IntervalEvaluation.SpecialError) with { MayBeUndefined = !isCertain };
    }

    private static double Shaved(Func<Enclosure, Enclosure> values, double end, double otherEnd)
    {
        var stride = (otherEnd / 2) - (end / 2);
        var isHalving = true;
        for (var i = 0; i < Shavings; i++)
        {
            var next = Math.Abs(stride) < Math.Abs(otherEnd - end) ? end + stride : otherEnd;
            var mayHoldZero = values(Enclosure.Between(end, next)).Contains(0);
            if (!mayHoldZero)
                end = next;

            // Where enclosures are tight this is bisection. Where they are loose, a stride that worked is tried again.
            if (mayHoldZero || isHalving)
                stride /= 2;
            isHalving = mayHoldZero ? isHalving : !isHalving;
        }

        return end;
    }

    private static bool IsContinuous(Node node) => node.Op switch
    {
        Op.Select or Op.Sign or Op.Floor or Op.Ceiling or Op.Atan2 => false,
        Op.Call => node.Function is LookupTable,
        _ => true,
    };

    private static RootLane LaneOf(ReadOnlySpan<double> arguments) => new(arguments[0], arguments[1], arguments[Bounds..]);

    private RootLane Solved(ReadOnlySpan<double> arguments) => program.Finish(LaneOf(arguments));

    private Node[] Slopes()
    {
        var graph = new GraphBuilder();
        return graph.Gradient(graph.Own(f), graph.Inputs(0, 1 + operandCount));
    }
}
