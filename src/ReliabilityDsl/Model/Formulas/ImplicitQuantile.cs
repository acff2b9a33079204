using ReliabilityDsl.Calculus;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Model;

/// <summary>An equation for a conditional quantile, over input 0 (x), input 1 (z) and the law's operands after them.</summary>
/// <param name="Residual">Rises with x, and is 0 at the quantile.</param>
/// <param name="Tolerance">A residual so small that one more of Newton's steps leaves only rounding.</param>
/// <param name="Start">A first x, or NaN where the equation is not to be trusted.</param>
/// <param name="Lower">The lower end of the support.</param>
/// <param name="Upper">The upper end of the support.</param>
/// <param name="Spread">How far to step where the bracket is open on one side.</param>
internal sealed record QuantileEquation(Node Residual, Node Tolerance, Node Start, Node Lower, Node Upper, double Spread);

/// <summary>
/// x of (z, operands) as the root of a <see cref="QuantileEquation"/>, by Newton's method inside a bracket. One step is a graph,
/// so a block of samples takes its steps together. Derivatives are exact: ∂x/∂θ = −R_θ/R_x.
/// </summary>
internal sealed class ImplicitQuantile : GraphFunction, IBlockFunction
{
    // The state is x, the bracket, and the operands of the step. A step gives the first three anew, and then whether to go on.
    private const int Moving = 3;

    // Bounds the search for one root.
    private const int MostSteps = 200;

    private readonly GraphFunction fallback;
    private readonly Node residual;
    private readonly Node[] inputs;
    private readonly Node[] start, step;
    private readonly Lazy<(ScalarProgram Start, ScalarProgram Step)> scalar;
    private readonly Lazy<(BlockProgram Start, BlockProgram Step)> blocks;

    /// <param name="graph">The builder of the equation.</param>
    /// <param name="equation">What to solve.</param>
    /// <param name="argumentCount">z and the operands.</param>
    /// <param name="fallback">The same function by a slower and surer way, for where the equation fails.</param>
    public ImplicitQuantile(GraphBuilder graph, QuantileEquation equation, int argumentCount, GraphFunction fallback)
    {
        this.fallback = fallback;
        residual = equation.Residual;
        inputs = [.. Enumerable.Range(0, argumentCount + 1).Select(graph.Input)];
        var inner = Formula.Hoisted([residual, equation.Tolerance, graph.Gradient(residual, [inputs[0]])[0]], inputs[0]);
        start = graph.Substitute([equation.Start, equation.Lower, equation.Upper, .. inner.Operands], node =>
            node.Op == Op.Input ? graph.Input(node.Index - 1) : null);
        step = NewtonStep(inner, equation.Spread);
        scalar = new(() => (new ScalarProgram(start, argumentCount), new ScalarProgram(step, start.Length)));
        blocks = new(() => (new BlockProgram(start, argumentCount), new BlockProgram(step, start.Length)));
    }

    public override string Name => fallback.Name;

    public override string Describe(IReadOnlyList<double> arguments) => fallback.Describe(arguments);

    public override double Evaluate(ReadOnlySpan<double> arguments)
    {
        var programs = scalar.Value;
        var state = programs.Start.EvaluateAll(arguments);
        Span<double> rest = stackalloc double[Moving];
        for (var count = 0; count < MostSteps && !double.IsNaN(state[0]); count++)
        {
            state[0] = programs.Step.Evaluate(state, rest);
            state[1] = rest[0];
            state[2] = rest[1];
            if (rest[2] == 0)
                return state[0];
        }

        return fallback.Evaluate(arguments);
    }

    public void Evaluate(ReadOnlySpan<ReadOnlyMemory<double>> arguments, Span<double> results)
    {
        using var first = blocks.Value.Start.Rent();
        using var next = blocks.Value.Step.Rent();
        var capacity = Math.Min(first.Capacity, next.Capacity);
        for (var offset = 0; offset < results.Length; offset += capacity)
        {
            var count = Math.Min(capacity, results.Length - offset);
            for (var i = 0; i < arguments.Length; i++)
                arguments[i].Span.Slice(offset, count).CopyTo(first.Input(i));
            first.Run(count);
            for (var i = 0; i < start.Length; i++)
                first.Output(i)[..count].CopyTo(next.Input(i));
            new NewtonBlock(next, Moving, start.Length).Solve(results.Slice(offset, count));
        }

        this.FillUndefined(arguments, results);
    }

    public override Node Partial(GraphBuilder graph, Node call, int operand)
    {
        var own = new GraphBuilder();
        var slopes = own.Gradient(residual, [inputs[0], inputs[operand + 1]]);
        var there = graph.Substitute(slopes, node => node.Op != Op.Input ? null : node.Index == 0 ? call : call[node.Index - 1]);
        return graph.Negate(graph.Divide(there[1], there[0]));
    }

    private static Node[] NewtonStep(Formula formula, double spread)
    {
        var g = new GraphBuilder();
        var x = g.Input(0);
        var lower = g.Input(1);
        var upper = g.Input(2);
        var bodies = formula.At(g, x, [.. Enumerable.Range(Moving, formula.Operands.Length).Select(g.Input)]);
        var residual = bodies[0];
        var tolerance = bodies[1];
        lower = g.Select(residual, x, lower);
        upper = g.Select(residual, upper, x);
        var slope = g.Add(g.Apply(Op.Abs, bodies[2]), GraphBuilder.Tie);
        var newton = g.Subtract(x, g.Divide(residual, slope));

        // A step that leaves the bracket, or strides too far where that is open, gives way to halving.
        var stride = g.Add(g.Apply(Op.Abs, x), spread);
        var least = g.Apply(Op.Max, lower, g.Subtract(x, stride));
        var most = g.Apply(Op.Min, upper, g.Add(x, stride));
        var inside = g.Apply(Op.Max, g.Subtract(least, newton), g.Subtract(newton, most));
        var halved = g.Multiply(0.5, g.Add(least, most));
        var unsettled = g.Subtract(tolerance, g.Apply(Op.Abs, residual));
        return [g.Select(inside, newton, g.Select(unsettled, halved, x)), lower, upper, g.Select(unsettled, g.Constant(1), g.Constant(0))];
    }
}
