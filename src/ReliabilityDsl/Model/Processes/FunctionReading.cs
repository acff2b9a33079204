using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model.Processes;

/// <summary>
/// The value of a random function at a position, as an operation of the graph: its operands are the function's variable, and then the
/// coordinates. A <see cref="Problem"/> replaces all of them together (<see cref="Discretisation"/>). Until then it stands for one
/// value of the function, which serves wherever only a typical value is wanted.
/// </summary>
internal sealed class FunctionReading : GraphFunction
{
    public static readonly FunctionReading Instance = new();

    public override string Name => "a random function";

    public override bool StaysWhole => true;

    public static bool Is(Node node) => node.Op == Op.Call && node.Function is FunctionReading;

    public static bool IsIn(Node root) => GraphWalk.InOrder([root]).Exists(Is);

    public static RandomVariable FunctionOf(Node reading) => (RandomVariable)reading[0].Symbol!;

    public static Node[] PositionOf(Node reading) => reading.Operands[1..];

    public override double Evaluate(ReadOnlySpan<double> arguments) => arguments[0];
}
