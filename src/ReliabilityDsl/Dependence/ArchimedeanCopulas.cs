using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Dependence;

/// <summary>
/// A one-parameter copula whose second variable v solves ∂C(u, v)/∂u = w, for independent uniforms u and w.
/// All three are handled as normal scores and logarithms, so neither tail is lost.
/// </summary>
internal abstract class ArchimedeanCopula(double theta, double independence) : Copula
{
    protected static readonly GraphFunction LogPhi = ApproximationParts.Tabulated("ln Phi", StandardNormal.LogCdf);

    public override IReadOnlyList<(string Name, double Value)> Parameters => [("theta", Theta)];

    protected double Theta { get; } = theta;

    public override Node Conditional(GraphBuilder graph, Node first, Node own) =>
        Theta == independence ? own : graph.Call(new Inverse(this), first, own);

    /// <summary>Φ⁻¹(v) from Φ⁻¹(u) and Φ⁻¹(w).</summary>
    protected abstract double Score(double first, double own);

    /// <summary>The same as a graph, for blocks of samples. It may be NaN, or overflow, far out in the tails.</summary>
    protected abstract Node Score(GraphBuilder g, Node first, Node own);

    /// <summary>Φ⁻¹(v) from v and 1 − v, through the smaller.</summary>
    protected static Node ScoreOfTails(GraphBuilder g, Node below, Node above)
    {
        var side = g.Add(below, -0.5);
        var score = g.Apply(Op.InvPhi, g.Select(side, below, above));
        return g.Select(side, score, g.Negate(score));
    }

    protected static Node ScoreOfLog(GraphBuilder g, Node log) => ScoreOfTails(g, g.Apply(Op.Exp, log), g.Negate(g.Expm1(log)));

    /// <summary>ln(eˣ − 1) for x &gt; 0.</summary>
    protected static double LogExpm1(double x) => x + Special.Log1mExp(-x);

    private sealed class Inverse(ArchimedeanCopula copula) : GraphFunction, IHasApproximation
    {
        public override string Name => $"the {copula.Name} copula";

        public override double? Work => 40;

        public override double Evaluate(ReadOnlySpan<double> arguments) => copula.Score(Within(arguments[0]), Within(arguments[1]));

        // v rises with w. It rises with u where the dependence is positive, and falls where it is negative.
        public override Enclosure Enclose(ReadOnlySpan<Enclosure> arguments)
        {
            var first = copula.Theta > 0 ? arguments[0] : -arguments[0];
            var direction = Math.Sign(copula.Theta);
            var own = arguments[1];
            if (first.IsEmpty || own.IsEmpty)
                return Enclosure.Undefined;
            var low = Math.Min(first.Low, own.Low) > -StandardNormal.Reach ? Evaluate([direction * first.Low, own.Low]) : double.NaN;
            var high = Math.Max(first.High, own.High) < StandardNormal.Reach ? Evaluate([direction * first.High, own.High]) : double.NaN;
            return ScoreBetween(low, high);
        }

        public Node Approximation(GraphBuilder graph, Node[] operands)
        {
            var score = copula.Score(graph, operands[0], operands[1]);
            return graph.Where(graph.Add(graph.Apply(Op.Abs, score), -20), score);
        }

        private static double Within(double z) => Math.Clamp(z, -StandardNormal.Reach, StandardNormal.Reach);
    }
}

/// <summary>C = (u^−θ + v^−θ − 1)^(−1/θ), so v^−θ = 1 + u^−θ·(w^(−θ/(1 + θ)) − 1).</summary>
internal sealed class ClaytonCopula(double theta) : ArchimedeanCopula(theta, independence: 0)
{
    public override string Name => "Clayton";

    protected override double Score(double first, double own)
    {
        var lift = -Theta * StandardNormal.LogCdf(first);
        var power = -Theta / (1 + Theta) * StandardNormal.LogCdf(own);
        if (Theta < 0)
            return StandardNormal.QuantileOfLog(-LogOfNegativeCase(lift, power) / Theta);
        var logTerm = lift + LogExpm1(power);
        return StandardNormal.QuantileOfLog(-(Math.Max(logTerm, 0) + Special.Log1p(Math.Exp(-Math.Abs(logTerm)))) / Theta);
    }

    // With θ < 0 the term can come so near −1 that adding 1 would lose its digits.
    protected override Node Score(GraphBuilder g, Node first, Node own)
    {
        var lift = g.Apply(Op.Exp, g.Multiply(-Theta, g.Call(LogPhi, first)));
        var term = g.Multiply(lift, g.Expm1(g.Multiply(-Theta / (1 + Theta), g.Call(LogPhi, own))));
        return g.Where(g.Subtract(g.Constant(-0.999), term), ScoreOfLog(g, g.Multiply(-1 / Theta, g.Log1p(term))));
    }

    // ln(1 − eᵃ·(1 − eᵇ)) for a, b ≤ 0.
    private static double LogOfNegativeCase(double a, double b) => Special.Log1mExp(a + Special.Log1mExp(b));
}

/// <summary>C = −ln(1 + (e^−θu − 1)(e^−θv − 1)/(e^−θ − 1))/θ, so e^−θv = (w·e^−θ + (1 − w)·e^−θu)/(w + (1 − w)·e^−θu).</summary>
internal sealed class FrankCopula(double theta) : ArchimedeanCopula(theta, independence: 0)
{
    public override string Name => "Frank";

    // Changing the sign of θ mirrors u, and the copula is the same when both variables are mirrored.
    protected override double Score(double first, double own)
    {
        first *= Math.Sign(Theta);
        var v = Lower(first, own);
        return v <= 0.5 ? StandardNormal.Quantile(v) : -StandardNormal.Quantile(Lower(-first, -own));
    }

    protected override Node Score(GraphBuilder g, Node first, Node own)
    {
        first = g.Multiply(Math.Sign(Theta), first);
        return ScoreOfTails(g, Lower(g, first, own), Lower(g, g.Negate(first), g.Negate(own)));
    }

    private Node Lower(GraphBuilder g, Node first, Node own)
    {
        var strength = Math.Abs(Theta);
        var w = g.Apply(Op.Phi, own);
        var rest = g.Multiply(g.Apply(Op.Phi, g.Negate(own)), g.Apply(Op.Exp, g.Multiply(-strength, g.Apply(Op.Phi, first))));
        var share = g.Divide(g.Constant(1), g.Add(w, rest));
        var change = g.Multiply(g.Multiply(Special.Expm1(-strength), w), share);
        var log = g.Apply(Op.Log, g.Multiply(g.Add(g.Multiply(Math.Exp(-strength), w), rest), share));
        return g.Multiply(-1 / strength, g.Select(g.Add(change, 0.5), log, g.Log1p(change)));
    }

    private double Lower(double first, double own)
    {
        var strength = Math.Abs(Theta);
        var w = StandardNormal.Cdf(own);
        var rest = StandardNormal.Sf(own) * Math.Exp(-strength * StandardNormal.Cdf(first));
        var change = w * Special.Expm1(-strength) / (w + rest);
        return -(change > -0.5 ? Special.Log1p(change) : Math.Log(((w * Math.Exp(-strength)) + rest) / (w + rest))) / strength;
    }
}

/// <summary>C = exp(−A) with A^θ = x^θ + y^θ, x = −ln u and y = −ln v. With t = ln(A/x): x·(eᵗ − 1) + (θ − 1)·t = −ln w.</summary>
internal sealed class GumbelCopula(double theta) : ArchimedeanCopula(theta, independence: 1)
{
    public override string Name => "GumbelCopula";

    // The left side is convex and the start is above the root, so Newton's steps fall to it without overshooting.
    protected override double Score(double first, double own)
    {
        var x = -StandardNormal.LogCdf(first);
        var target = -StandardNormal.LogCdf(own);
        var t = Math.Min(target / (x + (Theta - 1)), Special.Log1p(target / x));
        for (var iteration = 0; iteration < 100; iteration++)
        {
            var growth = Special.Expm1(t);
            var step = ((x * growth) + ((Theta - 1) * t) - target) / ((x * (growth + 1)) + (Theta - 1));
            t -= step;
            if (!(step > 1e-9 * Math.Min(t, 1)))
                break;
        }

        return StandardNormal.QuantileOfLog(-Math.Exp(Math.Log(x) + (LogExpm1(Theta * t) / Theta)));
    }

    protected override Node Score(GraphBuilder g, Node first, Node own)
    {
        const int Steps = 5;
        var x = g.Negate(g.Call(LogPhi, first));
        var target = g.Negate(g.Call(LogPhi, own));
        var firstSlope = g.Add(x, Theta - 1);
        var t = g.Apply(Op.Min, g.Divide(target, firstSlope), g.Log1p(g.Divide(target, x)));
        var step = t;
        for (var iteration = 0; iteration < Steps; iteration++)
        {
            var growth = g.Multiply(x, g.Expm1(t));
            step = g.Divide(g.Subtract(g.Add(growth, g.Multiply(Theta - 1, t)), target), g.Add(growth, firstSlope));
            t = g.Subtract(t, step);
        }

        var y = g.Multiply(x, g.Apply(Op.Power, g.Expm1(g.Multiply(Theta, t)), g.Constant(1 / Theta)));
        return g.Where(g.Subtract(step, g.Multiply(1e-6, g.Divide(t, g.Add(t, 1)))), ScoreOfLog(g, g.Negate(y)));
    }
}
