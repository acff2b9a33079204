using System.Runtime.InteropServices;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>
/// Integrates a density at given values of its operands, in panels that are split until each is resolved.
/// The points of all new panels go through the vector path together, so one integral takes microseconds.
/// </summary>
internal sealed class SlicedDensity
{
    private const int FirstPanels = 8;

    // Where the first panels see no mass at all, a narrow ridge may lie between their points.
    private const int SearchPanels = 256;

    // A panel that misses the tolerance is cut into this many.
    private const int Split = 4;

    // These bound the work for one sample.
    private const int MostPanels = 800;
    private const int MostCorners = 32;

    // A panel's ends are read this share of their size inside it, so that a jump on an end stays outside.
    private const double Inset = 2e-15;

    private readonly BlockProgram program;
    private readonly ScalarProgram corners;

    /// <param name="density">Over input 0 (x) and the operands after it.</param>
    /// <param name="operandCount">How many operands there are.</param>
    public SlicedDensity(Node density, int operandCount)
    {
        var g = new GraphBuilder();
        var t = g.Input(0);
        var centre = g.Input(operandCount + 1);
        var scale = g.Input(operandCount + 2);
        var stretch = g.Divide(g.Constant(1), g.Multiply(g.Subtract(g.Constant(1), t), g.Add(t, 1)));
        var x = g.Add(centre, g.Multiply(scale, g.Multiply(t, stretch)));
        var value = g.Substitute(density, node => node.Op == Op.Input && node.Index == 0 ? x : null);
        var slope = g.Multiply(g.Multiply(scale, g.Add(g.Multiply(t, t), 1)), g.Multiply(stretch, stretch));
        program = new BlockProgram([g.Multiply(value, slope)], operandCount + 3);
        corners = new ScalarProgram([.. Polynomial.Corners(g, g.Substitute(density, _ => null), t).Take(MostCorners)], operandCount + 1);
    }

    /// <summary>The integral over the window; NaN where the density is negative, undefined or cannot be resolved.</summary>
    public double Total(ReadOnlySpan<double> operands, Window window, double tolerance) =>
        Resolve(operands, window, 1, tolerance, out _)?.Sum(panel => panel.Mass) ?? double.NaN;

    /// <summary>The x at normal score z; NaN as for <see cref="Total"/>, and where no mass was found.</summary>
    public double Quantile(double z, ReadOnlySpan<double> operands, Window window, double tolerance)
    {
        // The panels run from the nearer tail inwards, so its small probability is summed first.
        var tail = Numerics.StandardNormal.Cdf(-Math.Abs(z));
        if (Resolve(operands, z <= 0 ? window : window with { From = window.To, To = window.From }, tail, tolerance,
            out var values) is not { } panels)
            return double.NaN;
        var area = tail * panels.Sum(panel => panel.Mass);
        foreach (var panel in area > 0 ? panels : [])
        {
            var half = (panel.To - panel.From) / 2;
            if (area <= panel.Mass)
                return window.At(
                    panel.From + (half * ChebyshevPanel.Reach(CollectionsMarshal.AsSpan(values)[panel.Offset..], area / Math.Abs(half))));
            area -= panel.Mass;
        }

        return double.NaN;
    }

    private List<Panel>? Resolve(ReadOnlySpan<double> operands, Window window, double tail, double tolerance, out List<double> values)
    {
        using var evaluator = program.Rent();
        for (var i = 0; i < operands.Length; i++)
            evaluator.Input(i + 1).Fill(operands[i]);
        evaluator.Input(operands.Length + 1).Fill(window.Centre);
        evaluator.Input(operands.Length + 2).Fill(window.Scale);
        var panels = new List<Panel>(32);
        var spare = new List<Panel>(32);
        values = new(16 * ChebyshevPanel.Size);
        Start(panels, operands, window, FirstPanels);
        if (Measure(evaluator, panels, values, window) == 0)
        {
            panels.Clear();
            Start(panels, operands, window, SearchPanels);
        }

        while (panels.Count <= MostPanels && Measure(evaluator, panels, values, window) is var total && double.IsFinite(total))
        {
            var passed = 0.0;
            spare.Clear();
            foreach (var panel in panels)
            {
                if (panel.Error <= tolerance * total * (passed <= tail * total ? tail : 1)
                    || Math.Abs(panel.To - panel.From) <= 1e-14 * Math.Abs(panel.From))
                    spare.Add(panel);
                else
                    Divide(spare, panel.From, panel.To, Split);
                passed += panel.Mass;
            }

            if (spare.Count == panels.Count)
                return panels;
            (panels, spare) = (spare, panels);
        }

        return null;
    }

    // Panels start at the corners that the formula shows. Any other jump or kink is found by splitting them.
    private void Start(List<Panel> panels, ReadOnlySpan<double> operands, Window window, int count)
    {
        var cuts = corners.EvaluateAll([0, .. operands]);
        for (var i = 0; i < cuts.Length; i++)
            cuts[i] = window.Inverse(cuts[i]);
        Array.Sort(cuts);
        if (window.From > window.To)
            Array.Reverse(cuts);
        var from = window.From;
        foreach (var to in (ReadOnlySpan<double>)[.. cuts, window.To])
        {
            var share = (to - from) / (window.To - window.From);
            if (!(share > 0 && (window.To - to) * (window.To - window.From) >= 0))
                continue;
            Divide(panels, from, to, (int)Math.Ceiling(count * share));
            from = to;
        }
    }

    private static void Divide(List<Panel> panels, double from, double to, int parts)
    {
        for (var i = 0; i < parts; i++)
            panels.Add(new Panel(from + ((to - from) * i / parts), i + 1 == parts ? to : from + ((to - from) * (i + 1) / parts), 0, 0, -1));
    }

    // Evaluates the panels that are new, and returns the mass of all.
    private static double Measure(BlockEvaluator evaluator, List<Panel> panels, List<double> values, Window window)
    {
        var all = CollectionsMarshal.AsSpan(panels);
        var filled = 0;
        var total = 0.0;
        var offset = values.Count;
        foreach (ref var panel in all)
        {
            if (panel.Offset >= 0)
                continue;
            var points = evaluator.Input(0).Slice(filled, ChebyshevPanel.Size);
            var half = (panel.To - panel.From) / 2;
            for (var j = 0; j < points.Length; j++)
                points[j] = panel.From + (half * (1 + ChebyshevPanel.Nodes[j]));
            var inset = Math.Clamp(Inset * Math.Max(Math.Abs(panel.From), Math.Abs(panel.To)) / Math.Abs(half), 0, 0.01) * half;
            points[0] = panel.From + inset;
            points[^1] = panel.To - inset;
            if ((filled += points.Length) == evaluator.Capacity)
                Flush();
        }

        Flush();
        foreach (ref var panel in all)
        {
            if (panel.Offset < 0)
            {
                panel = Integrated(
                    panel with { Offset = offset }, CollectionsMarshal.AsSpan(values).Slice(offset, ChebyshevPanel.Size), window);
                offset += ChebyshevPanel.Size;
            }

            total += panel.Mass;
        }

        return total;

        void Flush()
        {
            evaluator.Run(filled);
            values.AddRange(evaluator.Output()[..filled]);
            filled = 0;
        }
    }

    // A density may be infinite or undefined at an end of its support, and may overflow on its way to 0 far out.
    private static Panel Integrated(Panel panel, Span<double> values, Window window)
    {
        for (var j = 0; j < values.Length; j++)
        {
            if (values[j] is >= 0 and < double.PositiveInfinity)
                continue;
            var t = panel.From + ((panel.To - panel.From) / 2 * (1 + ChebyshevPanel.Nodes[j]));
            var atAnEnd = Math.Min(Math.Abs(t - window.From), Math.Abs(t - window.To)) <= 1e-13;
            values[j] = atAnEnd || double.IsPositiveInfinity(values[j]) || (double.IsNaN(values[j]) && Math.Abs(t) > 0.95) ? 0 : double.NaN;
        }

        var (integral, error) = ChebyshevPanel.Integrate(values);
        var half = Math.Abs(panel.To - panel.From) / 2;
        return panel with { Mass = half * integral, Error = half * error };
    }

    private readonly record struct Panel(double From, double To, double Mass, double Error, int Offset);
}
