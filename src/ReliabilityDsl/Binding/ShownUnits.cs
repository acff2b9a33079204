using ReliabilityDsl.Graph;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>The unit that a product is shown in. Angles, Hz and rad/s need care, since their dimensions do not tell them apart.</summary>
internal static class ShownUnits
{
    public static readonly Unit RadiansPerSecond = new("rad/s", 1, new(0, 0, -1)) { AnglePower = 1 };

    private static readonly Unit Hertz = UnitCatalog.Find("Hz")!;

    // 6.28 is taken for 2π.
    private const double PiTolerance = 1e-3;

    /// <summary>The product or quotient of a and b, with its unit and mark.</summary>
    public static NumberValue OfProduct(Expansion expansion, Op op, NumberValue a, NumberValue b, NumberValue product)
    {
        if (a.Dimension.IsPlain && b.Dimension.IsPlain)
            return OfPlainNumbers(op, a, b, product);
        if (b.Dimension.IsPlain)
            return Multiple(expansion, a, b, op, product);
        if (a.Dimension.IsPlain && op == Op.Multiply)
            return Multiple(expansion, b, a, op, product);
        if (op == Op.Divide && product.Dimension == Hertz.Dimension && IsTurn(a.Node))
            return product with { Mark = NumberMark.AngularRate };
        var isOverInertia = op == Op.Divide && b.Dimension.Time == 0 && product.Dimension == Hertz.Dimension.Power(2);
        return isOverInertia ? product with { Mark = NumberMark.SquaredAngularRate } : product;
    }

    public static NumberMark OfPower(NumberValue basis, double exponent) =>
        basis.Mark == NumberMark.SquaredAngularRate && exponent == 0.5 ? NumberMark.AngularRate : NumberMark.None;

    public static bool IsAngularRate(this NumberValue number) =>
        number.Mark == NumberMark.AngularRate || number.Written is { IsAngularRate: true };

    // A multiple of an angle is an angle. A ratio of two is not, nor is φ·180/π, which converts it by hand.
    private static NumberValue OfPlainNumbers(Op op, NumberValue a, NumberValue b, NumberValue product)
    {
        if (a.Written is null && b.Written is null)
            return a.Mark == NumberMark.Radians || b.Mark == NumberMark.Radians ? product with { Mark = NumberMark.Radians } : product;
        if (a.Written is { IsAngle: true } && IsFactor(b))
            return product with { Written = a.Written };
        return op == Op.Multiply && b.Written is { IsAngle: true } && IsFactor(a) ? product with { Written = b.Written } : product;

        static bool IsFactor(NumberValue number) => number is { Written: not { IsAngle: true }, Mark: not NumberMark.Radians };
    }

    // 2π times a frequency in Hz is in rad/s, and the other way round.
    private static NumberValue Multiple(Expansion expansion, NumberValue measure, NumberValue factor, Op op, NumberValue product)
    {
        var multiple = product with { Written = measure.Written };
        if (measure.Dimension != Hertz.Dimension || !factor.Node.IsConstant || !(factor.Mark == NumberMark.Radians || IsTurn(factor.Node)))
            return multiple;
        var grows = Math.Abs(factor.Node.Value) > 1 == (op == Op.Multiply);
        var unit = expansion.UnitOf(measure);
        if (grows && unit.CountsCycles)
            return product with { Written = RadiansPerSecond };
        return !grows && unit.IsAngularRate ? product with { Written = Hertz } : multiple;
    }

    private static bool IsTurn(Node node) => node.IsConstant && Math.Abs((node.Value / Math.Tau) - 1) < PiTolerance;
}
