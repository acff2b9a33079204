using ReliabilityDsl.Graph;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Calculus;

/// <summary>Of (t0, t1, θ, y0): y at t1, where dy/dt = f(t, θ, y) and y(t0) = y0.</summary>
/// <remarks>A derivative s = ∂y/∂θ is the solution of a larger system of the same kind: ds/dt = f_y·s + f_θ.</remarks>
internal sealed class OdeSolution : MultiFunction, IColumnFunction
{
    private const int Times = 2;

    // The nanoseconds, besides f, of a step and of each component in it; and the steps that are assumed where they cannot be counted.
    private const double WorkOfStep = 90;
    private const double WorkOfComponent = 15;
    private const int UsualSteps = 200;

    // The relative error of a solution that has passed a jump.
    private const double Noise = 1e-8;

    private readonly Node[] rates;
    private readonly int operandCount;
    private readonly Terrain terrain;
    private readonly Breaks breaks;
    private readonly double workOfRates;
    private readonly Lazy<int> typicalSteps;
    private readonly Lazy<LaneProgram> step;

    // How often it can be differentiated before f jumps at a time that moves, which the equation for s would miss.
    private readonly int smoothness;

    /// <param name="formula">The rates, with the time and then the state as arguments.</param>
    /// <param name="workload">What they cost.</param>
    public OdeSolution(Formula formula, Workload workload)
    {
        var size = formula.Bodies.Length;
        operandCount = formula.Operands.Length;
        var graph = new GraphBuilder();
        var state = graph.Inputs(1 + operandCount, size);
        rates = graph.WithInputs(formula.Bodies, [graph.Input(0), .. state, .. graph.Inputs(1, operandCount)]);
        terrain = new Terrain(rates, state.Select(input => input.Index));
        breaks = new Breaks(terrain.Landmarks, 1 + operandCount);
        smoothness = SmoothnessOf(rates, graph.Input(0), graph.Inputs(1, operandCount), state);
        workOfRates = workload.OfFunction;
        step = new(() => DormandPrince.Step(rates, terrain.Sentinels, operandCount));
        typicalSteps = new(() => workload.Typical is { } typical ? Solved(typical).Evaluations : UsualSteps);
    }

    private OdeSolution(OdeSolution original, Node[] sensitivities)
    {
        operandCount = original.operandCount;
        rates = [.. original.rates, .. sensitivities];
        terrain = original.terrain;
        breaks = original.breaks;
        smoothness = original.smoothness - 1;
        workOfRates = new Workload(original.workOfRates, null).OfDerivative.OfFunction;
        step = new(() => DormandPrince.Step(rates, terrain.Sentinels, operandCount));
        typicalSteps = original.typicalSteps;
    }

    public override string Name => "ode";

    public override int ResultCount => rates.Length;

    public override double? Work =>
        typicalSteps.Value * (WorkOfStep + (WorkOfComponent * rates.Length) + (DormandPrince.StageCount * workOfRates));

    private int FirstState => Times + operandCount;

    public override string Describe(IReadOnlyList<double> arguments) => $"ode, {Solved([.. arguments]).Trouble?.Invoke()}";

    public override void Evaluate(ReadOnlySpan<double> arguments, Span<double> results)
    {
        var trajectory = Solved(arguments);
        for (var i = 0; i < rates.Length; i++)
            results[i] = trajectory.Result(i);
    }

    public void Evaluate(VectorPath path, Columns columns, int[] operands, int[] results, int count)
    {
        var arguments = new double[operands.Length];
        var lanes = new Trajectory[count];
        for (var lane = 0; lane < count; lane++)
        {
            for (var i = 0; i < arguments.Length; i++)
                arguments[i] = columns.At(operands[i], lane);
            lanes[lane] = Begun(arguments);
        }

        step.Value.FinishAll(lanes);
        for (var i = 0; i < results.Length; i++)
        {
            var column = columns[results[i]];
            for (var lane = 0; lane < count; lane++)
                column[lane] = lanes[lane].Result(i);
        }
    }

    public override Node?[] Adjoint(GraphBuilder graph, Node call, Node[] adjoints, bool[] wanted)
    {
        var contributions = new Node?[wanted.Length];
        for (var operand = 0; operand < wanted.Length; operand++)
        {
            if (wanted[operand])
                contributions[operand] = graph.Sum([.. adjoints.Zip(Slopes(graph, call, operand), (a, s) => graph.Apply(Op.Scale, a, s))]);
        }

        return contributions;
    }

    private static int SmoothnessOf(Node[] rates, Node time, Node[] operands, Node[] state)
    {
        var changing = Formula.Dependents(rates, [time, .. state]);
        var uncertain = Formula.Dependents(rates, [.. operands, .. state]);
        return changing.Min(node => node.Op switch
        {
            Op.Select or Op.Sign or Op.Floor or Op.Ceiling when Moves(node[0]) => 0,
            Op.Call when node.Function is IHasLandmarks && Moves(node) => 0,
            Op.Call when node.Function is LookupTable && Moves(node) => 1,
            Op.Abs or Op.Min or Op.Max when Moves(node) => 1,
            _ => int.MaxValue,
        });

        bool Moves(Node reading) => changing.Contains(reading) && uncertain.Contains(reading);
    }

    // ∂y(t1)/∂(one operand), for each component.
    private Node[] Slopes(GraphBuilder graph, Node call, int operand)
    {
        var parameters = call.Operands[Times..FirstState];
        var start = call.Operands[FirstState..];
        if (operand == 1)
            return graph.WithInputs(rates, [call[1], .. parameters, .. call.Results]);
        var parameter = operand >= Times && operand < FirstState ? operand - Times : -1;
        var larger = smoothness > 0 ? Derived.Get(() => WithSensitivities(parameter), parameter) : null;
        if (larger is null || InnerGraphs.AreNoisy(larger.rates))
            return [.. start.Select((_, i) => graph.Call(new NoisyDifference(new OneComponent(this, i), operand, Noise), call.Operands))];

        // A later start is as a start from y0 − f·dt.
        var initial = operand == 0
            ? Array.ConvertAll(graph.WithInputs(rates, [call[0], .. parameters, .. start]), graph.Negate)
            : [.. start.Select((_, i) => graph.Constant(operand == FirstState + i ? 1 : 0))];
        return graph.CallAll(larger, [.. call.Operands, .. initial])[rates.Length..];
    }

    // The parameter is −1 for the equation without f_θ.
    private OdeSolution WithSensitivities(int parameter)
    {
        var g = new GraphBuilder();
        var own = g.Substitute(rates, _ => null);
        var state = g.Inputs(1 + operandCount, rates.Length);
        var slopes = g.Inputs(1 + operandCount + rates.Length, rates.Length);
        return new(this, parameter < 0
            ? g.Along(own, state, slopes)
            : g.Along(own, [.. state, g.Input(1 + parameter)], [.. slopes, g.Constant(1)]));
    }

    private Trajectory Begun(ReadOnlySpan<double> arguments)
    {
        var from = arguments[0];
        var to = arguments[1];
        var parameters = arguments[Times..FirstState];
        var cuts = breaks.Between([0, .. parameters], Math.Min(from, to), Math.Max(from, to));
        double[] stops = [.. cuts?.Select(cut => cut.X) ?? []];
        if (to < from)
            Array.Reverse(stops);
        return new(stops, parameters, arguments[FirstState..], step.Value.OutputCount);
    }

    private Trajectory Solved(ReadOnlySpan<double> arguments) => step.Value.Finish(Begun(arguments));

    private sealed class OneComponent(OdeSolution solution, int component) : GraphFunction
    {
        public override string Name => solution.Name;

        public override double Evaluate(ReadOnlySpan<double> arguments) => solution.Solved(arguments).Result(component);
    }
}
