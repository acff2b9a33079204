using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model;

/// <summary>Passes a random parameter on where it is valid, and makes the sample undefined where it is not.</summary>
internal sealed class ParameterGuard(bool allowsZero) : GraphFunction, IBlockFunction
{
    public static readonly ParameterGuard NotNegative = new(true);
    public static readonly ParameterGuard Positive = new(false);

    public override string Name => "a conditional distribution's parameter";

    public override double? Work => 2;

    public override string Describe(IReadOnlyList<double> arguments) =>
        $"a conditional distribution whose {(allowsZero ? "spread" : "scale, shape or mean")} came out as {Words.Number(arguments[0], 4)}";

    public override double Evaluate(ReadOnlySpan<double> arguments) => Guard(arguments[0]);

    public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        var values = arguments[0].Span;
        for (var i = 0; i < results.Length; i++)
            results[i] = Guard(values[i]);
    }

    public override Enclosure Enclose(ReadOnlySpan<Enclosure> arguments)
    {
        var value = arguments[0];
        var mayBeInvalid = value.Low < 0 || (!allowsZero && value.MayBeZero);
        return value.Within(0, value.High) with { MayBeUndefined = mayBeInvalid, AvoidsZero = value.AvoidsZero || !allowsZero };
    }

    public override Node Partial(GraphBuilder graph, Node call, int operand) => graph.Constant(1);

    private double Guard(double value) => value > 0 || (allowsZero && value == 0) ? value : double.NaN;
}
