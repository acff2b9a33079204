using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>Warnings of units that fit in dimension and were probably not meant: degrees and radians, °C and K, Hz and rad/s.</summary>
internal static class UnitSlips
{
    // Beside degrees, a bare number from these sizes on is suspect. A term of 1 is common in formulas such as 1 − α·tan φ.
    private const double SuspectTerm = 1.5;
    private const double SuspectParameter = 1;
    private const double SuspectSpread = 0.3;

    // A number this close to a multiple of π/4, such as 1.57, is in radians.
    private const double PiTolerance = 2e-3;

    // The argument of a sine is taken for degrees from here to a full turn, if it is this steady.
    private const double LeastDegrees = 10;
    private const double FullTurn = 360;
    private const double LargestCovOfAngle = 0.3;

    // A temperature of this many kelvins is a reading rather than a rise.
    private const double LeastReadingInKelvins = 200;

    private const int DeepestTypical = 4;

    private static readonly Code Angle = new(
        "doubtful-angle",
        "A number without a unit is an angle in radians, and this one looks like degrees. Write `45<deg>`; if radians are meant, " +
        "`45<rad>` says so.");

    private static readonly Code Temperature = new(
        "temperature-scales",
        "Temperatures are differences: 1 °C is 1 K and 1.8 °F, and no offset is ever added. So readings on two scales do not " +
        "compare: 86 °F is taken as 47.8 °C, not 30 °C. State all readings on one scale.");

    private static readonly Code Frequency = new(
        "doubtful-frequency",
        "Hz and rad/s are both 1/s, so neither is converted to the other, though ω = 2π·f. The root of a stiffness over a mass is " +
        "an ω. Multiply the frequency by `2 * pi`, or divide ω by it.");

    /// <summary>Of two numbers of one dimension that are added, compared or chosen between.</summary>
    public static void CheckPair(Expansion expansion, Argument left, Argument right, bool areAdded)
    {
        var a = left.AsNumber();
        var b = right.AsNumber();
        if (a.Written is null && b.Written is null)
            return;
        if (IsDegrees(a.Written))
            CheckBare(expansion, right, SuspectTerm);
        if (IsDegrees(b.Written))
            CheckBare(expansion, left, SuspectTerm);
        if (!areAdded && (IsOtherScale(a.Written, b) || IsOtherScale(b.Written, a)))
            expansion.Warn(TwoScales(right.Span, a.Written!, b.Written!));
        CheckRates(expansion, left, right);
    }

    /// <summary>Of two numbers that should be both frequencies or both angular rates, if they are either.</summary>
    public static void CheckRates(Expansion expansion, Argument left, Argument right)
    {
        if (left.AsNumber().IsAngularRate() && right.AsNumber().Written is { CountsCycles: true })
            expansion.Warn(TwoRates(left.Span, $"`{right.Span.Excerpt}`"));
        else if (right.AsNumber().IsAngularRate() && left.AsNumber().Written is { CountsCycles: true })
            expansion.Warn(TwoRates(right.Span, $"`{left.Span.Excerpt}`"));
    }

    /// <summary>Of a parameter, a bound or a new value of something that is measured in <paramref name="unit"/>.</summary>
    public static void CheckValueOf(Expansion expansion, Unit unit, Argument value, bool isSpread = false)
    {
        var number = value.AsNumber();
        if (IsDegrees(unit))
            CheckBare(expansion, value, isSpread ? SuspectSpread : SuspectParameter);
        var isReading = Scale(unit) == 'K' && Scale(number.Written) is 'C' or 'F';
        if (!isSpread && (isReading || IsOtherScale(unit, number)))
            expansion.Warn(TwoScales(value.Span, unit, number.Written!));
        if (unit.CountsCycles && number.IsAngularRate())
            expansion.Warn(TwoRates(value.Span, "what it is given for"));
        else if (unit.IsAngularRate && number.Written is { CountsCycles: true })
            expansion.Warn(Frequency.Caution(value.Span, $"`{value.Span.Excerpt}` is in Hz, and is taken as so many rad/s.", ByTwoPi));
    }

    /// <summary>Of the argument of sin, cos or tan: <c>sin 30</c>, <c>tan phi</c> with a mean of 32, <c>tan(45 + phi / 2)</c>.</summary>
    public static void CheckAngle(Expansion expansion, Argument angle)
    {
        var number = angle.AsNumber();
        if (!IsBare(number))
            return;
        if (angle.Syntax is ChainSyntax { First: NumberSyntax { Unit: null, Value: 45 or 90 or 180 } first } chain
            && chain.Links[0].Operator is BinaryOperator.Add or BinaryOperator.Subtract)
        {
            expansion.Warn(InRadians(first.Span, first.Value));
            return;
        }

        var size = number switch
        {
            { Variable.Law.Fixed: { } law } when law.StandardDeviation < LargestCovOfAngle * law.Mean => law.Mean,
            { Node.IsConstant: true } when angle.Syntax is NumberSyntax || number.Name is not null => number.Node.Value,
            _ => 0,
        };
        if (Math.Abs(size) is >= LeastDegrees and <= FullTurn && double.IsInteger(Math.Round(10 * size, 6)))
            expansion.Warn(InRadians(angle.Span, size));
    }

    /// <summary>The value of a short formula with its variables at their means; null for any other.</summary>
    public static double? Typical(Node node, int depth = DeepestTypical) => node.Op switch
    {
        Op.Constant => node.Value,
        Op.Symbol => (node.Symbol as RandomVariable)?.Law.Fixed?.Mean,
        Op.Negate when depth > 0 => -Typical(node[0], depth - 1),
        Op.Add or Op.Subtract or Op.Multiply or Op.Divide
            when depth > 0 && Typical(node[0], depth - 1) is { } a && Typical(node[1], depth - 1) is { } b =>
            Operations.Apply(node.Op, a, b),
        _ => null,
    };

    private static string ByTwoPi => "Multiply the frequency by `2 * pi`, or divide the angular one by it.";

    private static bool IsDegrees(Unit? unit) => unit is { IsAngle: true, Factor: Math.PI / 180 };

    private static bool IsBare(NumberValue number) => number is { Written: null, Dimension.IsPlain: true, Mark: NumberMark.None };

    private static void CheckBare(Expansion expansion, Argument argument, double suspect)
    {
        var number = argument.AsNumber();
        if (!IsBare(number) || Typical(number.Node) is not { } value || !double.IsFinite(value) || Math.Abs(value) < suspect)
            return;
        var quarters = value / (Math.PI / 4);
        if (double.IsInteger(value) || Math.Abs(value) > Math.Tau + 1 || Math.Abs((Math.Round(quarters) / quarters) - 1) > PiTolerance)
            expansion.Warn(InRadians(argument.Span, value));
    }

    // C, F or K for a unit of temperature.
    private static char? Scale(Unit? unit) =>
        unit is { Dimension: { Temperature: 1, Length: 0, Mass: 0, Time: 0 } } ? LookAlikes.Plain(unit.Symbol)[^1] : null;

    private static bool IsOtherScale(Unit? unit, NumberValue other) => (Scale(unit), Scale(other.Written)) switch
    {
        ('C', 'F') or ('F', 'C') => true,
        ('C' or 'F', 'K') => Typical(other.Node) >= LeastReadingInKelvins,
        _ => false,
    };

    private static Diagnostic InRadians(SourceSpan span, double value) => Angle.Caution(
        span,
        $"`{span.Excerpt}` has no unit, so it is taken as radians: {Words.Number(value, 4)} rad is " +
        $"{Words.Number(double.RadiansToDegrees(value), 4)} deg.",
        $"If degrees are meant, give the unit, as in `{Words.Number(value, 4)}<deg>`; if radians are, write `<rad>`.");

    private static Diagnostic TwoScales(SourceSpan span, Unit a, Unit b) => Temperature.Caution(
        span,
        $"A temperature in {a.Symbol} meets one in {b.Symbol}. Both are taken as differences, with no offset between the scales.",
        "If they are readings, state them on one scale.");

    private static Diagnostic TwoRates(SourceSpan angular, string other) =>
        Frequency.Caution(angular, $"`{angular.Excerpt}` is in rad/s and {other} is in Hz, and 1 rad/s is taken as 1 Hz.", ByTwoPi);
}
