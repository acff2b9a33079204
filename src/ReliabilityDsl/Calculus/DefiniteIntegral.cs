using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Calculus;

/// <summary>Of the operands θ: ∫ f(x, θ) dx from a(θ) to b(θ).</summary>
internal sealed class DefiniteIntegral : GraphFunction, IBlockFunction
{
    // Samples that need more than one panel go on in groups of this many, which bounds the memory of their panels.
    private const int Group = 32;

    // The nanoseconds, besides f, of a node of the rule and of keeping one panel of an adaptive sum.
    private const double WorkOfNode = 2;
    private const double WorkOfPanel = 350;

    // The panels that are assumed where they cannot be counted.
    private const int UsualPanels = 10;

    private readonly Node f;

    // What the error is measured against: |f|, or the size of its terms where f is a derivative whose terms may cancel.
    private readonly Node size;
    private readonly IntegrationRange range;
    private readonly Workload workload;
    private readonly Lazy<LaneProgram> panels;
    private readonly bool mayBeOnePanel;

    private DefiniteIntegral(Node f, Node size, IntegrationRange range, Workload workload)
    {
        this.f = f;
        this.size = size;
        this.range = range;
        this.workload = workload;
        panels = new(() => QuadraturePanel.Program(f, size, range.Terrain.Sentinels, range.OperandCount));
        mayBeOnePanel = range.Terrain.Landmarks.TrueForAll(mark => mark.Course != Course.Winding);
    }

    public override string Name => "integrate";

    public override double? Work => field ??= WorkOf(workload.Typical is { } typical ? Solved(typical).Sum.PanelCount : UsualPanels);

    /// <summary>The integrand and the two bounds, cut loose as a <see cref="Formula"/>.</summary>
    /// <remarks>
    /// In ∫ (R² − x²)^−½ from 0 to R the singular point moves with the bound. The integral has a derivative by R, but none by the bound
    /// alone, so what the two share stays one operand.
    /// </remarks>
    public static Formula FormulaOf(Node f, Node x, Node lower, Node upper)
    {
        var mayBeSingular = Formula.Dependents([f], x).Any(node => node.Op is Op.Divide or Op.Power or Op.Sqrt or Op.Log or Op.Call);
        var shared = GraphWalk.InOrder([lower, upper]).Where(node => node.Op == Op.Symbol).Intersect(GraphWalk.InOrder([f]));
        return Formula.Exposing([f, lower, upper], x, mayBeSingular ? shared : []);
    }

    public static DefiniteIntegral Of(Formula formula, Workload workload)
    {
        var f = formula.Bodies[0];
        var range = new IntegrationRange(formula.Bodies[1], formula.Bodies[2], new Terrain([f]), formula.Operands.Length);
        return new(f, new GraphBuilder().Apply(Op.Abs, f), range, workload);
    }

    public override string Describe(IReadOnlyList<double> arguments) => $"integrate, {Solved([.. arguments]).Sum.Trouble}";

    public override double Evaluate(ReadOnlySpan<double> arguments)
    {
        var (sum, direction) = Solved(arguments.ToArray());
        return direction * sum.Value;
    }

    public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        results.Fill(double.NaN);
        if (mayBeOnePanel)
        {
            using var block = panels.Value.Blocks.Rent();
            for (var offset = 0; offset < results.Length; offset += block.Capacity)
                TryOnePanel(block, arguments, offset, results.Slice(offset, Math.Min(block.Capacity, results.Length - offset)));
        }

        var group = new List<(int Sample, AdaptiveSum Sum, int Direction)>();
        for (var sample = 0; sample < results.Length; sample++)
        {
            if (double.IsNaN(results[sample]))
            {
                var (sum, direction) = Begun(LaneProgram.Sample(arguments, sample));
                group.Add((sample, sum, direction));
            }

            if (group.Count < Group && sample < results.Length - 1)
                continue;
            Finish(group.ConvertAll(member => member.Sum));
            foreach (var member in group)
                results[member.Sample] = member.Direction * member.Sum.Value;
            group.Clear();
        }
    }

    public override Node Partial(GraphBuilder graph, Node call, int operand)
    {
        var derivative = Derived.Get(() => new LeibnizTerms(Differentiate(1 + operand)), operand);
        return derivative.Root is { } root
            ? graph.WithInputs([root], [graph.Constant(0), .. call.Operands])[0]
            : base.Partial(graph, call, operand);
    }

    public override Enclosure Enclose(ReadOnlySpan<Enclosure> arguments) =>
        Derived.Get(() => new IntervalSum(f, range.Lower, range.Upper)).Enclose([.. arguments]);

    // Leibniz's rule: ∫ f_θ dx + f(b)·b′ − f(a)·a′, less each jump of f times its velocity. Null if only differences will do.
    private Node? Differentiate(int input)
    {
        var g = new GraphBuilder();
        var operands = g.Inputs(1, range.OperandCount);
        var a = g.Own(range.Lower);
        var b = g.Own(range.Upper);
        var lowerRate = g.Slope(a, input);
        var upperRate = g.Slope(b, input);
        var atEnds = g.Subtract(g.Apply(Op.Scale, upperRate, At(b)), g.Apply(Op.Scale, lowerRate, At(a)));
        var slope = g.Slope(f, input);
        if (InnerGraphs.AreNoisy(slope))
            return null;
        if (slope.Is(0) || (lowerRate.Is(0) && upperRate.Is(0)))
            return g.Add(Inside(slope, g.Add(Abs(slope), Abs(g.Slope(size, input))), drift: g.Constant(0)), atEnds);

        // f and a bound both move, and f may be infinite there. So x drifts with the bounds at a rate v(x), and by Reynolds's
        // transport theorem the derivative is ∫ (f_θ + f_x·v + f·v′) dx.
        var x = g.Input(0);
        var width = g.Subtract(b, a);
        var isEndless = IsInfinite(a) || IsInfinite(b);
        var stretch = isEndless ? g.Constant(0) : g.Divide(g.Subtract(upperRate, lowerRate), width);
        var drift = isEndless ? g.Add(lowerRate, upperRate) : g.Add(lowerRate, g.Multiply(stretch, g.Subtract(x, a)));
        var carried = g.Along([g.Own(f), g.Own(size)], [x, g.Input(input)], [drift, g.Constant(1)]);
        if (InnerGraphs.AreNoisy(carried))
            return null;
        var integrand = g.Add(carried[0], g.Apply(Op.Scale, stretch, g.Own(f)));
        var parts = g.Sum([Abs(carried[0]), Abs(carried[1]), g.Apply(Op.Scale, Abs(stretch), g.Own(size))]);
        return g.Select(g.Negate(Abs(width)), Inside(integrand, parts, drift), atEnds);

        static bool IsInfinite(Node bound) => bound.IsConstant && double.IsInfinity(bound.Value);

        Node Abs(Node node) => g.Apply(Op.Abs, node);

        Node At(Node end) => g.WithInputs([f], [end, .. operands])[0];

        Node Inside(Node integrand, Node scale, Node drift)
        {
            var smooth = integrand.Is(0)
                ? integrand
                : g.Call(new DefiniteIntegral(integrand, scale, range, workload.OfDerivative), operands);
            if (!range.Terrain.HasSwitches)
                return smooth;
            var fluxes = range.Terrain.Landmarks.Select(mark => g.Apply(Op.Scale, g.Subtract(mark.Velocity(g, input), drift), g.Own(f)));
            return g.Subtract(smooth, JumpSum.Of(g, [.. fluxes], range, operands));
        }
    }

    private double WorkOf(int panelCount)
    {
        var ofRule = QuadraturePanel.NodeCount * (WorkOfNode + workload.OfFunction);
        return panelCount <= 1 && mayBeOnePanel ? ofRule : (panelCount + 1) * (ofRule + WorkOfPanel);
    }

    // Most integrals are smooth enough for one panel, which then runs straight on the columns. The other samples stay NaN.
    private void TryOnePanel(BlockEvaluator block, ReadOnlySpan<ReadOnlyMemory<double>> arguments, int offset, Span<double> results)
    {
        var count = results.Length;
        var from = block.Input(QuadraturePanel.FromInput)[..count];
        var to = block.Input(QuadraturePanel.ToInput)[..count];
        var origin = block.Input(QuadraturePanel.OriginInput);
        range.WriteClearBounds(arguments, offset, from, to);
        var candidates = 0;
        for (var lane = 0; lane < count; lane++)
        {
            origin[lane] = QuadraturePanel.OriginFor(from[lane], to[lane]);
            candidates += from[lane] < to[lane] && double.IsFinite(to[lane] - from[lane]) ? 1 : 0;
        }

        if (candidates == 0)
            return;
        block.Input(QuadraturePanel.InsetInput).Fill(1);
        for (var i = 0; i < arguments.Length; i++)
            arguments[i].Span.Slice(offset, count).CopyTo(block.Input(QuadraturePanel.FirstOperand + i));
        block.Run(count);
        var values = block.Output(QuadraturePanel.ValueOutput);
        var errors = block.Output(QuadraturePanel.ErrorOutput);
        var sizes = block.Output(QuadraturePanel.SizeOutput);
        for (var lane = 0; lane < count; lane++)
        {
            if (from[lane] < to[lane] && errors[lane] <= AdaptiveSum.Tolerance * sizes[lane] && double.IsFinite(sizes[lane]))
                results[lane] = values[lane];
        }

        for (var k = 0; k < range.Terrain.Sentinels.Count; k++)
        {
            errors = block.Output(QuadraturePanel.OutputOf(k));
            sizes = block.Output(QuadraturePanel.OutputOf(k) + 1);
            for (var lane = 0; lane < count; lane++)
            {
                if (errors[lane] > QuadraturePanel.SentinelTolerance * sizes[lane])
                    results[lane] = double.NaN;
            }
        }
    }

    private (AdaptiveSum Sum, int Direction) Begun(double[] operands)
    {
        var (cuts, direction) = range.Cut(operands);
        return (new AdaptiveSum(cuts, operands, panels.Value.OutputCount), direction);
    }

    private (AdaptiveSum Sum, int Direction) Solved(double[] operands)
    {
        var begun = Begun(operands);
        Finish([begun.Sum]);
        return begun;
    }

    private void Finish(List<AdaptiveSum> sums)
    {
        var wanted = new List<QuadraturePanel>();
        while (true)
        {
            sums.RemoveAll(sum => sum.Wanted.Count == 0);
            if (sums.Count == 0)
                return;
            wanted.Clear();
            foreach (var sum in sums)
                wanted.AddRange(sum.Wanted);
            panels.Value.Run(wanted);
            foreach (var sum in sums)
                sum.Advance();
        }
    }

    private sealed record LeibnizTerms(Node? Root);
}
