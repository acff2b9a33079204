using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Binding;

/// <summary>Of (a, b, slack): a − b, but 0 where that is within the rounding of <see cref="Atoms"/>. The slack is a constant.</summary>
internal sealed class TiedDifference : GraphFunction, IBlockFunction
{
    public static readonly TiedDifference Instance = new();

    public override string Name => "a difference";

    public override double? Work => 2;

    public static double Of(double a, double b, double slack)
    {
        var difference = a - b;
        return Math.Abs(difference) <= slack + (Atoms.RelativeError * Math.Min(Math.Abs(a), Math.Abs(b))) ? 0 : difference;
    }

    public override double Evaluate(ReadOnlySpan<double> arguments) => Of(arguments[0], arguments[1], arguments[2]);

    public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        var a = arguments[0].Span;
        var b = arguments[1].Span;
        var slack = arguments[2].Span;
        for (var i = 0; i < results.Length; i++)
            results[i] = Of(a[i], b[i], slack[i]);
    }

    public override int Trend(int operand) => operand switch { 0 => 1, 1 => -1, _ => 0 };

    public override Node Partial(GraphBuilder graph, Node call, int operand) => graph.Constant(Trend(operand));

    // It rises with a and falls with b, so its extremes are at two corners.
    public override Enclosure Enclose(ReadOnlySpan<Enclosure> arguments)
    {
        var a = arguments[0];
        var b = arguments[1];
        if (a.IsEmpty || b.IsEmpty)
            return Enclosure.Undefined;
        var low = Of(a.Low, b.High, arguments[2].High);
        var high = Of(a.High, b.Low, arguments[2].High);
        var plain = a - b;
        return plain with { Low = double.IsNaN(low) ? plain.Low : low, High = double.IsNaN(high) ? plain.High : high, AvoidsZero = false };
    }
}

/// <summary>Of (x, slack): the whole number that x ties with, or else x. The slack is a constant.</summary>
internal sealed class WholeIfTied : GraphFunction, IBlockFunction
{
    public static readonly WholeIfTied Instance = new();

    public override string Name => "rounding to a whole number";

    public override double? Work => 2;

    public override double Evaluate(ReadOnlySpan<double> arguments) => Of(arguments[0], arguments[1]);

    public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        var x = arguments[0].Span;
        var slack = arguments[1].Span;
        for (var i = 0; i < results.Length; i++)
            results[i] = Of(x[i], slack[i]);
    }

    public override int Trend(int operand) => operand == 0 ? 1 : 0;

    public override Node Partial(GraphBuilder graph, Node call, int operand) => graph.Constant(Trend(operand));

    public override Enclosure Enclose(ReadOnlySpan<Enclosure> arguments)
    {
        var x = arguments[0];
        return x with { Low = Of(x.Low, arguments[1].High), High = Of(x.High, arguments[1].High), AvoidsZero = false };
    }

    private static double Of(double x, double slack)
    {
        var whole = Math.Round(x);
        return TiedDifference.Of(x, whole, slack) == 0 ? whole : x;
    }
}
