using ReliabilityDsl.Calculus;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>Writes F(x) = Φ(z) for a conditional formula, always in terms of the nearer tail's own probability.</summary>
internal sealed class CustomEquation
{
    // Newton's method squares the error, so a residual of this share of the tail leaves about 1e-12 after the last step.
    private const double Settled = 1e-6;

    // How much probability a formula may leave outside its bounds.
    private const double Spill = 1e-6;

    private readonly GraphBuilder g;
    private readonly Formula formula;
    private readonly Distribution typical;
    private readonly Node x, z, tail, lower, upper;
    private readonly Node[] operands, bodies;

    public CustomEquation(GraphBuilder graph, Formula formula, Distribution typical)
    {
        g = graph;
        this.formula = formula;
        this.typical = typical;
        x = g.Input(0);
        z = g.Input(1);
        operands = [.. Enumerable.Range(2, formula.Operands.Length).Select(g.Input)];
        bodies = formula.At(g, x, operands);
        lower = bodies[0];
        upper = bodies[1];
        tail = g.Apply(Op.Phi, g.Select(z, z, g.Negate(z)));
    }

    /// <summary>
    /// From a cdf, an sf or both. A tail that is only known as 1 less the other is solved out to <paramref name="reach"/>.
    /// </summary>
    public QuantileEquation FromTails(FormulaKind kind, double reach)
    {
        var one = g.Constant(1);
        var residual = kind switch
        {
            FormulaKind.Cdf => g.Subtract(bodies[2], g.Select(z, tail, g.Subtract(one, tail))),
            FormulaKind.Sf => g.Subtract(g.Select(z, g.Subtract(one, tail), tail), bodies[2]),
            _ => g.Select(z, g.Subtract(bodies[2], tail), g.Subtract(tail, bodies[3])),
        };
        var coarse = kind == FormulaKind.CdfAndSf ? g.Constant(-1) : kind == FormulaKind.Cdf ? z : g.Negate(z);
        var tolerance = g.Add(g.Multiply(Settled, tail), g.Select(coarse, g.Constant(0), g.Constant(4e-16)));
        Node[] faults = [g.Add(coarse, -reach), Miss(lower, kind == FormulaKind.Sf ? 1 : 0), Miss(upper, kind == FormulaKind.Sf ? 0 : 1)];
        return Equation(residual, tolerance, faults);

        // At a bound itself the formula may be 0/0, so it is read a hair inside if need be. Margins are below zero where all is well.
        Node Miss(Node bound, double limit) => IsInfinite(bound) ? g.Truth(true) : g.Apply(
            Op.Any, MissAt(bound, limit), MissAt(g.Add(bound, (bound == lower ? 1e-12 : -1e-12) * Spread), limit));

        Node MissAt(Node point, double limit) => g.Add(g.Apply(Op.Abs, g.Add(At(point), -limit)), -Spill);
    }

    /// <summary>From a density, if that is a polynomial between finite bounds.</summary>
    public QuantileEquation? FromPolynomialDensity()
    {
        if (IsInfinite(lower) || IsInfinite(upper) || Polynomial.Integral(g, bodies[2], x, lower, upper) is not { } total)
            return null;
        var mass = g.Multiply(tail, total);
        var residual = g.Subtract(Polynomial.Integral(g, bodies[2], x, g.Select(z, lower, upper), x)!, g.Select(z, mass, g.Negate(mass)));
        var slack = g.Multiply(1e-9, g.Divide(total, g.Subtract(upper, lower)));
        var negative = new[] { lower, g.Multiply(0.5, g.Add(lower, upper)), upper }.Select(point => g.Negate(g.Add(At(point), slack)));
        return Equation(residual, g.Multiply(Settled, mass), [g.Negate(total), .. negative]);
    }

    private double Spread => typical.FromNormal(1) - typical.FromNormal(-1);

    private static bool IsInfinite(Node bound) => bound.IsConstant && double.IsInfinity(bound.Value);

    private Node At(Node point) => formula.At(g, point, operands)[2];

    // The start is the typical distribution's quantile, moved and stretched with the bounds where those are random.
    private QuantileEquation Equation(Node residual, Node tolerance, Node[] faults)
    {
        var start = g.Call(new MarginalMap(typical), z);
        if (!lower.IsConstant || !upper.IsConstant)
        {
            var offset = g.Add(start, IsInfinite(lower) ? -typical.Upper : -typical.Lower);
            start = IsInfinite(lower) ? g.Add(upper, offset) : IsInfinite(upper) ? g.Add(lower, offset)
                : g.Add(lower, g.Multiply(g.Subtract(upper, lower), g.Multiply(1 / (typical.Upper - typical.Lower), offset)));
        }

        var sound = faults.Aggregate(g.Subtract(lower, upper), (all, fault) => g.Apply(Op.All, all, fault));
        return new(residual, tolerance, g.Select(sound, start, g.Constant(double.NaN)), lower, upper, Spread);
    }
}
