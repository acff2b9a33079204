using System.Runtime.CompilerServices;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Binding;

/// <summary>A number, and a bound on how far rounding may have moved it from what the script's decimals and units give exactly.</summary>
/// <remarks>
/// This is a running error bound of the first order. It grows where digits cancel, so 1201 mm − 1200 mm still ties with 1 mm.
/// </remarks>
internal readonly record struct Rounded(double Value, double Error)
{
    // The relative error of one operation, 2⁻⁵³.
    private const double UnitRoundoff = 1.1102230246251565e-16;

    // A decimal, its unit's factor and their product are each rounded, and the factor may be a quotient.
    private const double OfWrittenNumber = 4 * UnitRoundoff;

    // A running bound grows without end in a long recurrence, though the error does not. With this cap on each of two numbers,
    // they never tie if they differ by 1e-12 of their size.
    private const double LargestRelativeError = 4e-13;

    // Up to here every whole number is a double.
    private const double LargestExactWhole = 1L << 53;

    /// <summary>A number as it is written or read. A whole one is exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rounded Of(double value) => new(value, IsExact(value) ? 0 : OfWrittenNumber * Math.Abs(value));

    public static Rounded Of(Node constant) => constant.Rounding > 0 ? new(constant.Value, constant.Rounding) : Of(constant.Value);

    /// <summary>A computed value with the error that its operands pass on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rounded Computed(double value, double inherited)
    {
        if (!(inherited > 0) || !double.IsFinite(value))
            return Of(value);
        var size = Math.Abs(value);
        return new(value, Math.Clamp(inherited + (UnitRoundoff * size), OfWrittenNumber * size, LargestRelativeError * size));
    }

    /// <summary>An operation of one operand ignores <paramref name="b"/>. A sum that is nothing but rounding is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rounded Apply(Op op, Rounded a, Rounded b)
    {
        if (op is Op.Add or Op.Subtract && a.TiesWith(op == Op.Add ? b with { Value = -b.Value } : b))
            return Of(0);
        if (op is Op.Floor or Op.Ceiling)
            a = a.WholeIfTied();
        var value = Operations.Apply(op, a.Value, b.Value);
        return Computed(value, op switch
        {
            Op.Negate or Op.Abs => a.Error,
            Op.Add or Op.Subtract => a.Error + b.Error,
            Op.Multiply => (a.Error * Math.Abs(b.Value)) + (b.Error * Math.Abs(a.Value)),
            Op.Divide => (a.Error + (b.Error * Math.Abs(value))) / Math.Abs(b.Value),
            Op.Power => Math.Abs(value * b.Value / a.Value) * a.Error,
            Op.Min or Op.Max => value == a.Value ? a.Error : b.Error,
            _ => 0,
        });
    }

    /// <summary>The same, item by item.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Op op, Rounded[] a, Rounded[] b, Rounded[] results)
    {
        for (var i = 0; i < results.Length; i++)
            results[i] = Apply(op, a[i], b[i]);
    }

    /// <summary>Whether the two are finite, and differ by no more than their rounding.</summary>
    public bool TiesWith(Rounded other) => Math.Abs(Value - other.Value) <= Error + other.Error;

    public Rounded WholeIfTied()
    {
        var whole = Of(Math.Round(Value));
        return TiesWith(whole) ? whole : this;
    }

    /// <summary>Its <see cref="Node.Rounding"/>, which keeps few digits so that most equal constants stay one node.</summary>
    public double Excess => Error > Of(Value).Error ? Shortened(Error) : 0;

    public Node ToNode(GraphBuilder graph) => graph.Constant(Value, Excess);

    private static double Shortened(double error)
    {
        const int DroppedBits = 49;
        return BitConverter.Int64BitsToDouble(((BitConverter.DoubleToInt64Bits(error) >> (DroppedBits - 1)) + 1) >> 1 << DroppedBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsExact(double value) =>
        Math.Abs(value) <= LargestExactWhole ? Math.Floor(value) == value : !double.IsFinite(value);
}
