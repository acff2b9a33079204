using ReliabilityDsl.Calculus;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>What is no closed formula. The script's function is applied to a symbol, and what comes out is an inner graph.</summary>
internal sealed class CalculusBuiltins : IBuiltinSource
{
    // Each level multiplies the work by hundreds.
    private const int DeepestNesting = 3;

    // A rule writes its function out once for each of its nodes.
    private const int LargestFunction = 20_000;

    // What a call counts as, among the steps that a script may take to expand: besides its function, and for each nanosecond of solving.
    private const int CostInSteps = 200;
    private const double StepsOfNanosecond = 0.001;

    // The variables that are looked through to find typical operands.
    private const int MostAncestors = 1_000;

    public string Group => "Tables, roots and integrals";

    public IEnumerable<Builtin> Builtins =>
    [
        new("interpolate", ["xs", "ys", "x"],
            "Straight lines between the points (xs, ys), read at x. The xs must rise. Beyond them it is undefined, unless " +
            "outside is \"hold\" or \"extend\".", TableBinder.Bind)
        {
            Options = ["outside"],
        },
        new("root", ["f", "lower", "upper"], "An x between the bounds with f x = 0. Undefined unless f changes sign between them.", Root),
        new("integrate", ["f", "a", "b"],
            "The integral of f from a to b. The bounds may be random or infinite, and f may be infinite at them.", Integrate),
        new("ode", ["f", "y0", "t0", "t1"], "y at t1, where dy/dt = f t y and y is y0 at t0. y is a number or a list.", Ode),
    ];

    private static NumberValue Root(Invocation call)
    {
        var x = call.Graph.Symbol(new object());
        var (body, unit) = Between(call, x);
        var formula = Formula.Hoisted([body.Node], x);
        Node[] operands = [call[1].AsNumber().Node, call[2].AsNumber().Node, .. formula.Operands];
        var root = new BracketedRoot(formula.Bodies[0], formula.Operands.Length, Admit(call, formula, operands));
        return unit.Measured(Solved(call, root, formula, operands)[0]);
    }

    private static NumberValue Integrate(Invocation call)
    {
        var x = call.Graph.Symbol(new object());
        var (body, unit) = Between(call, x);
        var node = FieldIntegral.ReadingsAlong(body.Node, x) is [_, ..] readings
            ? FieldIntegral.Of(call, body.Node, x, readings)
            : AdaptiveIntegral(call, body.Node, x);
        return unit.Dimension.IsPlain
            ? body.Like(node)
            : new(node, body.Dimension * unit.Dimension) { FitsAnyDimension = body.FitsAnyDimension };
    }

    private static Node AdaptiveIntegral(Invocation call, Node body, Node x)
    {
        var formula = DefiniteIntegral.FormulaOf(body, x, call[1].AsNumber().Node, call[2].AsNumber().Node);
        var integral = DefiniteIntegral.Of(formula, Admit(call, formula, formula.Operands));
        return Solved(call, integral, formula, formula.Operands)[0];
    }

    private static Value Ode(Invocation call)
    {
        var starts = call[1].AsOneOrMore();
        if (starts.Count == 0)
            throw ValueErrors.OutOfRange(call[1].Span, "The state of `ode` needs at least one number.");
        var time = call.Graph.Symbol(new object());
        Node[] state = [.. starts.Select(_ => call.Graph.Symbol(new object()))];
        var ((rates, models), _) = InUnitOfBounds(call, call[2], call[3], unit => Rates(call, unit.Measured(time), state));
        var formula = Formula.Hoisted(rates, [time, .. state]);
        Node[] operands = [call[2].AsNumber().Node, call[3].AsNumber().Node, .. formula.Operands, .. starts.Select(y => y.AsNumber().Node)];
        var results = Solved(call, new OdeSolution(formula, Admit(call, formula, operands)), formula, operands);
        return ShapedAsState(call, [.. models.Zip(results, (model, node) => model.Like(node) with { FitsAnyDimension = false })]);
    }

    // The rates, and a number with the unit of each component. One that starts at a bare 0 takes its dimension from its rate.
    private static (Node[] Rates, NumberValue[] Models) Rates(Invocation call, NumberValue time, Node[] state)
    {
        NumberValue[] models = [.. call[1].AsOneOrMore().Zip(state, (start, symbol) => start.AsNumber().Like(symbol))];
        while (true)
        {
            var result = call.Apply(call[0], new Argument(time, call[0].Span), new Argument(ShapedAsState(call, models), call[1].Span));
            var rates = call[1].Value is ListValue ? result.AsItems() : [result];
            if (rates.Count != state.Length)
                throw ValueErrors.OutOfRange(
                    call[0].Span, $"The state has {Words.Count(state.Length, "number")}, but f gives {Words.Count(rates.Count, "rate")}.");
            var open = Enumerable.Range(0, state.Length).Where(i => models[i].FitsAnyDimension).ToList();
            if (open.Count == 0)
                return ([.. rates.Zip(models, RateOf)], models);
            var told = open.FindAll(i => !rates[i].AsNumber().FitsAnyDimension);
            foreach (var i in told)
                models[i] = new(state[i], rates[i].AsNumber().Dimension * time.Dimension);
            foreach (var i in told.Count == 0 ? open : [])
                models[i] = new(state[i]);
        }

        Node RateOf(Argument rate, NumberValue model) =>
            rate.AsMeasure(call.Expansion.UnitOf(model.Dimension / time.Dimension), "the rate dy/dt").Node;
    }

    private static Value ShapedAsState(Invocation call, NumberValue[] numbers)
    {
        if (call[1].Value is not ListValue list)
            return numbers[0];
        var shaped = call.Expansion.List(numbers, call.Span) with { IsTuple = list.IsTuple };
        return shaped;
    }

    // The function at a symbol, in the unit of the two bounds that follow it.
    private static (NumberValue Body, Unit Unit) Between(Invocation call, Node x) =>
        InUnitOfBounds(call, call[1], call[2], unit => call.Apply(call[0], new Argument(unit.Measured(x), call[0].Span)).AsNumber());

    private static (T Body, Unit Unit) InUnitOfBounds<T>(Invocation call, Argument first, Argument second, Func<Unit, T> expand)
    {
        call[0].AsFunction();
        call.Expansion.SameDimension([first, second], $"the bounds of one `{call.Builtin.Name}`");
        return ArgumentUnits.InSomeUnit(call, ArgumentUnits.OfBounds(call, first, second), expand);
    }

    // Holds the function to the limits, and finds what it costs.
    private static Workload Admit(Invocation call, Formula formula, Node[] operands)
    {
        var nodes = GraphWalk.InOrder(formula.Bodies);
        call.Expansion.Spend(CostInSteps + nodes.Count, call.Span);
        if (nodes.Exists(node => node.Op == Op.Call && node.Function.IsExpensive))
            throw CalculusErrors.External(call[0].Span, call.Builtin.Name);
        if (Array.Find(operands, operand => operand.Symbol is Model.RandomVariable { Process: not null }) is { } function)
            throw ProcessErrors.NotConstant(call[0].Span, ((Model.RandomVariable)function.Symbol!).Name, $"`{call.Builtin.Name}` chooses");
        if (nodes.Count > LargestFunction)
            throw LimitErrors.Past(call[0].Span, $"The function of `{call.Builtin.Name}`", LargestFunction, "operations");
        if (DepthOf(formula) > DeepestNesting)
            throw LimitErrors.Past(call.Span, "These roots, integrals and equations within each other", DeepestNesting, "levels");
        var typical = OperandSamples.Of(operands, call.Expansion, call.Span, MostAncestors).FirstOrDefault();
        return new(Cost.OfGraphs(formula.Bodies), typical);
    }

    private static int DepthOf(Formula formula) =>
        1 + GraphWalk.InOrder(formula.Bodies).Max(node => node.Op == Op.Call ? node.Function.Derived.Get(() => new Nesting(0)).Depth : 0);

    // The results of the call. Of constants they are constants, and one that is undefined is an error.
    private static Node[] Solved(Invocation call, GraphFunction function, Formula formula, Node[] operands)
    {
        function.Derived.Get(() => new Nesting(DepthOf(formula)));
        call.Graph.Span = call.Span;
        var results = function is MultiFunction joint ? call.Graph.CallAll(joint, operands) : [call.Graph.Call(function, operands)];
        if (!results[0].IsConstant)
            return results;
        call.Expansion.Script.Cancellation.ThrowIfCancellationRequested();
        var isGivenNumbers = !GraphWalk.InOrder([.. formula.Bodies, .. operands]).Exists(node => double.IsNaN(node.Value));
        if (double.IsNaN(results[0].Value) && isGivenNumbers)
            throw CalculusErrors.Unsolved(call.Span, function.Describe(Array.ConvertAll(operands, operand => operand.Value)));
        call.Expansion.Spend((long)(StepsOfNanosecond * function.Work!.Value), call.Span);
        return results;
    }

    private sealed record Nesting(int Depth);
}
