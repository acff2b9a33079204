using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Binding;

internal sealed class MathBuiltins : IBuiltinSource
{
    public const string Heading = "Mathematics";

    public string Group => Heading;

    public IEnumerable<Builtin> Builtins =>
    [
        new("pi", [], "The circle's circumference over its diameter.", call =>
            call.Expansion.Number(Math.PI) with { Mark = NumberMark.Radians })
        {
            IsConstant = true,
        },
        new("infinity", [], "Larger than any number, in any unit.", call =>
            call.Expansion.Number(double.PositiveInfinity) with { FitsAnyDimension = true })
        {
            IsConstant = true,
        },
        OfEach("sqrt", "The square root. It halves the powers of a unit.", (call, x) =>
            Arithmetic.Power(call.Expansion, x, new(call.Expansion.Number(0.5), call.Span), call.Span)),
        OfEach("abs", "The size of x, without its sign.", (call, x) =>
            x.AsNumber().Like(call.Expansion.Ties.Apply(Op.Abs, x.AsNumber().Node))),
        OfEach("sign", "-1, 0 or 1.", (call, x) => new NumberValue(call.Graph.Apply(Op.Sign, x.AsNumber().Node))),
        Plain("exp", Op.Exp, "e to the power x."),
        Plain("ln", Op.Log, "The natural logarithm."),
        Plain("log", Op.Log, "The natural logarithm, the same as ln."),
        OfEach("log10", "The logarithm to base 10.", Log10),
        Plain("sin", Op.Sin, "The sine of an angle in radians, or of one with a unit such as 30<deg>."),
        Plain("cos", Op.Cos, "The cosine of an angle in radians, or of one with a unit such as 30<deg>."),
        Plain("tan", Op.Tan, "The tangent of an angle in radians, or of one with a unit such as 30<deg>."),
        Plain("asin", Op.Asin, "The inverse sine, in radians."),
        Plain("acos", Op.Acos, "The inverse cosine, in radians."),
        Plain("atan", Op.Atan, "The inverse tangent, in radians."),
        new("atan2", ["y", "x"], "The angle of the point (x, y), in radians from -pi to pi.", Atan2),
        Plain("sinh", Op.Sinh, "The hyperbolic sine."),
        Plain("cosh", Op.Cosh, "The hyperbolic cosine."),
        Plain("tanh", Op.Tanh, "The hyperbolic tangent."),
        Plain("floor", Op.Floor, "The largest whole number not above x."),
        Plain("ceil", Op.Ceiling, "The smallest whole number not below x."),
        new("round", ["x"], "The nearest whole number, or the nearest multiple of `to`. Halves go away from zero.", call =>
            Lists.Each(call.Expansion, call[0], x => Round(call, x)))
        {
            Options = ["to"],
        },
        new("mod", ["a", "b"], "The remainder a - b * floor(a / b), which has the sign of b.", call =>
            Lists.Each(call.Expansion, call[0], call[1], (a, b) => Remainder(call, a, b))),
        Plain("erf", Op.Erf, "The error function."),
        Plain("gamma", Op.Gamma, "The gamma function. The distribution is Gamma."),
        Plain("Phi", Op.Phi, "The standard normal CDF, so that pf = Phi(-beta)."),
        Plain("invPhi", Op.InvPhi, "The standard normal quantile, so that beta = -invPhi(pf)."),
    ];

    private static Builtin OfEach(string name, string summary, Func<Invocation, Argument, Value> body) =>
        new(name, ["x"], summary, call => call[0].Value is ListValue ? OfItems(call, body) : body(call, call[0]));

    private static Value OfItems(Invocation call, Func<Invocation, Argument, Value> body) =>
        Lists.Each(call.Expansion, call[0], x => body(call, x));

    private static Builtin Plain(string name, Op op, string summary) => OfEach(name, summary, (call, x) => Apply(call, op, x));

    private static NumberValue Apply(Invocation call, Op op, Argument x)
    {
        var number = x.Value is NumberValue { Dimension.IsPlain: true } plain
            ? plain
            : x.AsPlainNumber(call.Expansion, $"`{call.Builtin.Name}`");
        if (op is Op.Sin or Op.Cos or Op.Tan)
            UnitSlips.CheckAngle(call.Expansion, x);
        var node = call.Expansion.Operate(op, number.Node, null, call.Span);
        return new(node) { Mark = op is Op.Asin or Op.Acos or Op.Atan ? NumberMark.Radians : NumberMark.None };
    }

    // A constant goes straight to Math.Log10, which is exact at the powers of ten.
    private static NumberValue Log10(Invocation call, Argument x)
    {
        var log = Apply(call, Op.Log, x).Node;
        return log.IsConstant
            ? call.Expansion.Number(Math.Log10(x.AsNumber().Node.Value))
            : new(call.Graph.Multiply(1 / Math.Log(10), log));
    }

    private static NumberValue Round(Invocation call, Argument x)
    {
        var expansion = call.Expansion;
        if (call.Option("to") is not { } step)
            return new(Nearest(call, x.AsPlainNumber(expansion, "`round` without `to = …`").Node));
        var model = expansion.SameDimension([x, step], "a number and the step that it is rounded to");
        var count = Nearest(call, expansion.Operate(Op.Divide, x.AsNumber().Node, step.AsNumber().Node, call.Span));
        return model.Like(expansion.Operate(Op.Multiply, count, step.AsNumber().Node, call.Span));
    }

    // sign(x)·floor(|x| + ½), in which floor keeps the ties.
    private static Node Nearest(Invocation call, Node x)
    {
        if (x.IsConstant && double.IsInteger(x.Value))
            return call.Graph.Constant(x.Value);
        var ties = call.Expansion.Ties;
        var size = ties.Apply(Op.Floor, ties.Apply(Op.Add, ties.Apply(Op.Abs, x), call.Graph.Constant(0.5)));
        return size.Is(0) ? size : ties.Apply(Op.Multiply, ties.Apply(Op.Sign, x), size);
    }

    private static NumberValue Remainder(Invocation call, Argument dividend, Argument divisor)
    {
        var expansion = call.Expansion;
        var model = expansion.SameDimension([dividend, divisor], "the two sides of `mod`");
        var a = dividend.AsNumber().Node;
        var b = divisor.AsNumber().Node;

        // The quotient of large whole numbers may round to a whole one, though they do not divide.
        if (a.IsConstant && b.IsConstant && double.IsInteger(a.Value) && double.IsInteger(b.Value) && b.Value != 0)
        {
            var rest = a.Value % b.Value;
            return model.Like(call.Graph.Constant(rest * b.Value < 0 ? rest + b.Value : rest + 0.0));
        }

        var times = expansion.Ties.Apply(Op.Floor, expansion.Operate(Op.Divide, a, b, call.Span));
        var multiple = expansion.Operate(Op.Multiply, b, times, call.Span);
        return model.Like(expansion.Ties.AsRemainder(expansion.Operate(Op.Subtract, a, multiple, call.Span), b));
    }

    private static NumberValue Atan2(Invocation call)
    {
        call.Expansion.SameDimension(call.Arguments, "the two sides of `atan2`");
        return new(call.Expansion.Operate(Op.Atan2, call[0].AsNumber().Node, call[1].AsNumber().Node, call.Span))
        {
            Mark = NumberMark.Radians,
        };
    }
}
