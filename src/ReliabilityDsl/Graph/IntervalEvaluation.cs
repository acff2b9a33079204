using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Graph;

/// <summary>What each <see cref="Op"/> means on intervals, as <see cref="Operations"/> says what it means on numbers.</summary>
/// <remarks>
/// An operation on single numbers gives the single number that sampling would compute, so a tie between discrete values stays a tie.
/// </remarks>
internal static class IntervalEvaluation
{
    /// <summary>
    /// The relative error assumed of exp, ln, sin and their like: some fifty times what the platforms' libraries document.
    /// </summary>
    public const double ElementaryError = 1e-14;

    /// <summary>The same for erf, Γ, Φ and Φ⁻¹, whose tails lose digits to the rounding of their argument.</summary>
    public const double SpecialError = 1e-11;

    // Where Γ has its least value for positive x, and a number just below that value.
    private const double GammaMinimumAt = 1.4616321449683623;
    private const double BelowGammaMinimum = 0.8856;

    // Beyond this a multiple of π cannot be told from its neighbours with the slack below.
    private const double LargestAngle = 1e6;
    private const double TurnSlack = 1e-9;

    /// <summary>A standard normal coordinate, anywhere.</summary>
    public static readonly Enclosure AnyInput = Enclosure.Line with { AvoidsZero = true };

    /// <summary>The enclosure of a node from those of its operands. An input is taken to be anywhere.</summary>
    public static Enclosure Of(Node node, ReadOnlySpan<Enclosure> operands)
    {
        switch (node.Op)
        {
            case Op.Constant:
                return Enclosure.Point(node.Value);
            case Op.Input:
                return AnyInput;
            case Op.Select:
                return Selected(operands[0], operands[1], operands[2]);
            case Op.Any:
                return Either(operands[0], operands[1], settlesBelow: 0);

            // All(a, b) = −Any(−a, −b), but that 0 settles it too.
            case Op.All:
                return -Either(-operands[0], -operands[1], settlesBelow: double.Epsilon);
            case Op.Scale:
                return Scaled(operands[0], operands[1]);
        }

        var mayBeUndefined = false;
        var arePoints = true;
        foreach (var operand in operands)
        {
            if (operand.IsEmpty && node.Op != Op.Call)
                return Enclosure.Undefined;
            mayBeUndefined |= operand.MayBeUndefined;
            arePoints &= operand.IsPoint;
        }

        var result = node.Op switch
        {
            Op.Symbol => Enclosure.Unknown,
            Op.Call => node.Function.Enclose(operands),
            Op.Dot => arePoints ? DotOfPoints(node.Weights, operands) : Dot(node.Weights, operands),
            _ when arePoints => Enclosure.Point(Operations.Apply(node.Op, operands[0].Low, operands[^1].Low)),
            Op.Multiply when node[0] == node[1] => operands[0].Magnitude * operands[0].Magnitude,
            _ when operands.Length == 2 => Binary(node.Op, operands[0], operands[1]),
            _ => Unary(node.Op, operands[0]),
        };
        return mayBeUndefined ? result with { MayBeUndefined = true } : result;
    }

    private static Enclosure Binary(Op op, Enclosure a, Enclosure b) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Power => Power(a, b),
        Op.Atan2 => Angle(a, b),
        Op.Min => Least(a, b),
        _ => -Least(-a, -b),
    };

    private static Enclosure Unary(Op op, Enclosure a) => op switch
    {
        Op.Negate => -a,
        Op.Abs => a.Magnitude,
        Op.Floor or Op.Ceiling or Op.Sign => Monotone(op, a, error: 0),
        Op.Exp => Monotone(op, a) with { AvoidsZero = !a.MayBeInfinite },
        Op.Sqrt => Monotone(op, a, from: 0) with { AvoidsZero = !a.MayBeZero },
        Op.Log => Monotone(op, a, from: 0) with { MayBeInfinite = a.MayBeInfinite || a.MayBeZero },
        Op.Asin or Op.Acos => Monotone(op, a, from: -1, to: 1),
        Op.Atan or Op.Sinh => Monotone(op, a),
        Op.Tanh => Monotone(op, a).Within(-1, 1),
        Op.Cosh => Monotone(op, a.Magnitude).Within(1, double.PositiveInfinity),
        Op.Erf => Monotone(op, a, error: SpecialError).Within(-1, 1),
        Op.Phi => Monotone(op, a, error: SpecialError).Within(0, 1),
        Op.InvPhi => Monotone(op, a, from: 0, to: 1, SpecialError) with { MayBeInfinite = a.MayBeZero || a.Contains(1) },
        Op.Sin => Wave(op, a, crest: Math.PI / 2),
        Op.Cos => Wave(op, a, crest: 0),
        Op.Tan => HasPhase(a, Math.PI / 2, Math.PI) ? Enclosure.Line with { MayBeUndefined = a.MayBeInfinite } : Monotone(op, a),
        _ => Gamma(a),
    };

    /// <summary>Of a function that only rises or only falls on its domain, and is undefined outside it.</summary>
    private static Enclosure Monotone(
        Op op, Enclosure a, double from = double.NegativeInfinity, double to = double.PositiveInfinity, double error = ElementaryError)
    {
        var inside = a.Within(from, to);
        if (inside.IsEmpty)
            return Enclosure.Undefined;
        var values = Enclosure.Between(Operations.Apply(op, inside.Low, 0), Operations.Apply(op, inside.High, 0)).Widened(error);
        return values with { MayBeUndefined = a.Low < from || a.High > to, MayBeInfinite = a.MayBeInfinite && !values.IsBounded };
    }

    private static Enclosure Wave(Op op, Enclosure a, double crest)
    {
        var ends = a.IsBounded ? Monotone(op, a).Within(-1, 1) : default;
        var low = HasPhase(a, crest + Math.PI, 2 * Math.PI) ? -1 : ends.Low;
        var high = HasPhase(a, crest, 2 * Math.PI) ? 1 : ends.High;
        return new Enclosure(low, high) { MayBeUndefined = a.MayBeInfinite };
    }

    /// <summary>Whether phase + k·period may lie in the interval for some whole k.</summary>
    private static bool HasPhase(Enclosure a, double phase, double period) =>
        a.Magnitude.High > LargestAngle
        || Math.Floor(((a.High - phase) / period) + TurnSlack) >= Math.Ceiling(((a.Low - phase) / period) - TurnSlack);

    private static Enclosure Gamma(Enclosure a)
    {
        if (a.Low < 0 || a.MayBeZero)
            return Enclosure.Unknown;
        var atLow = a.Low == 0 ? double.PositiveInfinity : Operations.Apply(Op.Gamma, a.Low, 0);
        var ends = Enclosure.Between(atLow, Operations.Apply(Op.Gamma, a.High, 0)).Widened(SpecialError);
        return new Enclosure(a.Contains(GammaMinimumAt) ? BelowGammaMinimum : ends.Low, ends.High) { MayBeInfinite = a.MayBeInfinite };
    }

    // A negative number has only whole powers, which are those of its magnitude with a sign.
    private static Enclosure Power(Enclosure a, Enclosure b)
    {
        if (a.Low >= 0 && !a.MayBeZero)
            return PowerOfMagnitude(a, b) with { AvoidsZero = !a.MayBeInfinite && !b.MayBeInfinite };
        if (a.Low >= 0 && b.Low >= 0)
            return PowerOfMagnitude(a, b);
        if (!b.IsPoint || b.Low < 0)
            return Enclosure.Unknown with { MayBeUndefined = a.Low < 0 && !(b.IsPoint && double.IsInteger(b.Low)) };
        var ofPositive = a.High >= 0 ? PowerOfMagnitude(a.Within(0, a.High), b) : Enclosure.Undefined with { MayBeUndefined = false };
        if (!double.IsInteger(b.Low))
            return ofPositive with { MayBeUndefined = true };
        var ofNegative = PowerOfMagnitude(-a.Within(a.Low, 0), b);
        return ofPositive.Hull(double.IsEvenInteger(b.Low) ? ofNegative : -ofNegative);
    }

    // For a ≥ 0, aᵇ is monotone in each of a and b while the other is held, so its extremes are at corners.
    private static Enclosure PowerOfMagnitude(Enclosure a, Enclosure b)
    {
        var least = Math.Abs(a.Low);
        var atLow = Enclosure.Between(Math.Pow(least, b.Low), Math.Pow(least, b.High));
        var atHigh = Enclosure.Between(Math.Pow(a.High, b.Low), Math.Pow(a.High, b.High));
        return atLow.Hull(atHigh).Widened(ElementaryError) with { MayBeInfinite = a.MayBeInfinite || b.MayBeInfinite, AvoidsZero = false };
    }

    // Away from its cut along the negative x axis, the angle of a rectangle's points is extreme at corners.
    private static Enclosure Angle(Enclosure y, Enclosure x)
    {
        if (x.Low <= 0 && y.Contains(0))
            return new Enclosure(-Math.PI, Math.PI).Widened(ElementaryError);
        var left = Enclosure.Between(Math.Atan2(y.Low, x.Low), Math.Atan2(y.High, x.Low));
        var right = Enclosure.Between(Math.Atan2(y.Low, x.High), Math.Atan2(y.High, x.High));
        return left.Hull(right).Widened(ElementaryError);
    }

    private static Enclosure Least(Enclosure a, Enclosure b) => a.Hull(b) with { High = Math.Min(a.High, b.High) };

    // The smaller of the two; where one is undefined, the other if that settles the gate.
    private static Enclosure Either(Enclosure a, Enclosure b, double settlesBelow)
    {
        var values = a.IsEmpty || b.IsEmpty ? Enclosure.Undefined : Least(a, b);
        var highest = Math.BitDecrement(settlesBelow);
        if (b.MayBeUndefined && a.Low <= highest)
            values = values.Hull(a.Within(a.Low, highest));
        if (a.MayBeUndefined && b.Low <= highest)
            values = values.Hull(b.Within(b.Low, highest));
        var isSettled = (!a.MayBeUndefined && a.High <= highest) || (!b.MayBeUndefined && b.High <= highest);
        return values with { MayBeUndefined = (a.MayBeUndefined || b.MayBeUndefined) && !isSettled };
    }

    private static Enclosure Selected(Enclosure margin, Enclosure whenTrue, Enclosure whenFalse)
    {
        if (margin.IsEmpty)
            return Enclosure.Undefined;
        var taken = margin.High < 0 ? whenTrue : margin.Low >= 0 ? whenFalse : whenTrue.Hull(whenFalse);
        return margin.MayBeUndefined ? taken with { MayBeUndefined = true } : taken;
    }

    private static Enclosure Scaled(Enclosure a, Enclosure b)
    {
        var product = a.IsEmpty || b.IsEmpty ? Enclosure.Undefined : a * b;
        var withZero = a.Contains(0) || b.Contains(0) ? product.Hull(Enclosure.Point(0)) : product;
        return withZero with { MayBeUndefined = a.MayBeUndefined || b.MayBeUndefined };
    }

    private static Enclosure Dot(double[] weights, ReadOnlySpan<Enclosure> terms)
    {
        var total = Enclosure.Point(0);
        var mayBeUndefined = false;
        var isAnything = false;
        for (var i = 0; i < terms.Length; i++)
        {
            // Once the sum may be anything, a further coordinate changes nothing. A dense Cholesky factor has millions of them.
            if (isAnything && terms[i] == AnyInput && double.IsFinite(weights[i]))
                continue;
            var before = total;
            total += weights[i] == 1 ? terms[i] : Enclosure.Point(weights[i]) * terms[i];
            mayBeUndefined |= total.MayBeUndefined;
            isAnything = terms[i] == AnyInput && total == before;
        }

        return total with { MayBeUndefined = mayBeUndefined };
    }

    private static Enclosure DotOfPoints(double[] weights, ReadOnlySpan<Enclosure> terms)
    {
        var total = 0.0;
        for (var i = 0; i < terms.Length; i++)
            total += weights[i] * terms[i].Low;
        return Enclosure.Point(total);
    }
}
