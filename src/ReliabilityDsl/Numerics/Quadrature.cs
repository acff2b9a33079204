namespace ReliabilityDsl.Numerics;

/// <summary>Adaptive integration of a function of one number.</summary>
/// <remarks>
/// The panel with the largest error is halved until the errors together are small enough. The rule is Clenshaw–Curtis, whose nodes
/// include a panel's ends: a Gauss rule is blind to a kink or a jump that lies outside its outermost nodes.
/// </remarks>
internal static class Quadrature
{
    // Of the Clenshaw–Curtis rule on one panel.
    private const int Degree = 16;

    /// <summary>The Clenshaw–Curtis rule on [−1, 1].</summary>
    public static readonly GaussRule Rule = ClenshawCurtis();

    /// <summary>
    /// ∫ f over the finite range [a, b], to a <paramref name="tolerance"/> relative to ∫|f|. f may be singular at a and b.
    /// </summary>
    public static double Integrate(Func<double, double> f, double a, double b, double tolerance = 1e-12, int mostPanels = 500) =>
        Integrate(f, [a, b], tolerance, mostPanels).Value;

    /// <summary>The same over the panels between rising <paramref name="breaks"/>, with an estimate of the absolute error.</summary>
    public static (double Value, double Error) Integrate(
        Func<double, double> f, IReadOnlyList<double> breaks, double tolerance = 1e-12, int mostPanels = 500)
    {
        var first = breaks[0];
        var last = breaks[^1];
        Func<double, double> guarded = x => f(x) is var y && (double.IsFinite(y) || (x != first && x != last)) ? y : 0;
        var panels = new PriorityQueue<Panel, double>();
        var error = 0.0;
        var size = 0.0;
        for (var i = 1; i < breaks.Count; i++)
            Add(breaks[i - 1], breaks[i], Rule.Integrate(guarded, breaks[i - 1], breaks[i]));
        while (error > tolerance * size && panels.Count < mostPanels + breaks.Count)
        {
            var worst = panels.Dequeue();
            error -= worst.Error;
            size -= Math.Abs(worst.Left) + Math.Abs(worst.Right);
            Add(worst.A, worst.A / 2 + worst.B / 2, worst.Left);
            Add(worst.A / 2 + worst.B / 2, worst.B, worst.Right);
        }

        var value = 0.0;
        var remaining = 0.0;
        foreach (var (panel, _) in panels.UnorderedItems)
        {
            value = value + panel.Left + panel.Right;
            remaining = remaining + panel.Error;
        }

        return (value, remaining);

        void Add(double a, double b, double whole)
        {
            var left = Rule.Integrate(guarded, a, a / 2 + b / 2);
            var right = Rule.Integrate(guarded, a / 2 + b / 2, b);
            var panel = new Panel(a, b, left, right, Math.Abs(left + right - whole));
            panels.Enqueue(panel, -panel.Error);
            error += panel.Error;
            size += Math.Abs(left) + Math.Abs(right);
        }
    }

    private static GaussRule ClenshawCurtis()
    {
        var nodes = new double[Degree + 1];
        var weights = new double[Degree + 1];
        for (var i = 0; i <= Degree; i++)
        {
            var sum = 1.0;
            for (var k = 2; k <= Degree; k += 2)
                sum -= (k == Degree ? 1 : 2) * double.CosPi((double)k * i / Degree) / (k * k - 1);
            nodes[i] = -double.CosPi((double)i / Degree);
            weights[i] = (i is 0 or Degree ? 1 : 2) * sum / Degree;
        }

        return new(nodes, weights);
    }

    private sealed record Panel(double A, double B, double Left, double Right, double Error);
}
