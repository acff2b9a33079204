using ReliabilityDsl.Compilation;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model.Processes;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>The declarations of random functions.</summary>
internal sealed class ProcessBuiltins : IBuiltinSource
{
    // A correlation function is tried on lines of so many sites, at these spacings in units of its reach.
    private const int TrialSites = 48;
    private const double TrialTolerance = 1e-8;
    private static readonly double[] TrialSpacings = [0.03, 0.11, 0.37, 1.3];

    public string Group => "Time and space";

    public IEnumerable<Builtin> Builtins =>
    [
        new("Field", ["d"],
            "A random function of one to three coordinates, whose every value has the distribution d. correlation is \"gaussian\", " +
            "\"exponential\", \"matern32\", \"matern52\" or a function of distance; length may be a list, one for each coordinate.", Field)
        {
            Options = ["correlation", "length", "scaleOfFluctuation"],
        },
        new("Renewed", ["d"],
            "A random function of time that holds a value drawn from d, and draws afresh after every period, or at a Poisson rate.",
            Renewed)
        {
            Options = ["every", "rate"],
        },
        new("Pulses", ["d"],
            "A random function of time that is 0, but for a draw of d at a Poisson rate. A pulse is an instant, or lasts the duration.",
            Pulses)
        {
            Options = ["rate", "duration"],
        },
    ];

    private static ProcessValue Renewed(Invocation call)
    {
        var marginal = call[0].AsLaw("Renewed");
        if (call.Options.Count != 1)
            throw ProcessErrors.Wrong(call.Span, "`Renewed` needs either `every` or `rate`.", "Write `every = 1<yr>`, say.");
        return call.Option("every") is { } period
            ? new(marginal, new PeriodicRenewal(Positive(call, period, "every"), UnitOf(call, period)))
            : new(marginal, new PoissonRenewal(Positive(call, call.Required("rate"), "rate"), TimeOfRate(call)));
    }

    private static ProcessValue Pulses(Invocation call)
    {
        var marginal = call[0].AsLaw("Pulses");
        var rate = Positive(call, call.Required("rate"), "rate");
        var time = TimeOfRate(call);
        var duration = 0.0;
        if (call.Option("duration") is { } given && !given.AsMeasure(time, "`duration`").Node.Is(0))
            duration = Positive(call, given, "duration");
        return new(marginal, new PulseTrain(rate, duration, time));
    }

    private static ProcessValue Field(Invocation call)
    {
        var marginal = call[0].AsLaw("Field");
        var correlation = call.Required("correlation");
        var fluctuation = call.Option("scaleOfFluctuation");
        if (fluctuation is { } second && call.Option("length") is not null)
            throw ProcessErrors.Wrong(second.Span, "`length` and `scaleOfFluctuation` say the same thing.", "Keep one of them.");
        if ((fluctuation ?? call.Option("length")) is not { } scale)
        {
            if (correlation.Value is not FunctionValue)
                throw ProcessErrors.Wrong(call.Span, "`Field` needs a `length` or a `scaleOfFluctuation`.");
            var (ofDistance, unit) = ArgumentUnits.InSomeUnit(call, null, unit => KernelOf(call, correlation, unit));
            return new(marginal, new RandomField(ofDistance, [1], [unit]));
        }

        var lengths = scale.AsOneOrMore();
        if (lengths.Count is 0 or > RandomField.MostCoordinates)
            throw ProcessErrors.Wrong(scale.Span, "A field has one, two or three coordinates.");
        var kernel = correlation.Value is FunctionValue ? KernelOf(call, correlation, Unit.None) : Named(correlation);
        var theta = fluctuation is null ? 1 : kernel.ScaleOfFluctuation();
        if (!(theta > 0))
            throw ProcessErrors.Wrong(scale.Span, "The integral of this correlation function does not settle.", "Give `length` instead.");
        var option = fluctuation is null ? "length" : "scaleOfFluctuation";
        double[] inSI = [.. lengths.Select(length => Positive(call, length, option) / theta)];
        return new(marginal, new RandomField(kernel, inSI, [.. lengths.Select(length => UnitOf(call, length))]));
    }

    private static CorrelationKernel Named(Argument correlation)
    {
        var name = correlation.AsChoice("correlation", [.. CorrelationKernel.Named.Select(kernel => kernel.Name)]);
        return CorrelationKernel.Named.First(kernel => kernel.Name == name);
    }

    private static CorrelationKernel KernelOf(Invocation call, Argument function, Unit unit)
    {
        var r = call.Graph.Symbol(new object());
        var body = call.Apply(function, new Argument(unit.Measured(r), function.Span)).AsPlainNumber(call.Expansion, "a correlation").Node;
        call.Expansion.RequireSettled(body);
        if (GraphWalk.InOrder([body]).Exists(node => node.Op == Op.Call ? node.Function.IsExpensive : node.Op == Op.Symbol && node != r))
            throw ProcessErrors.Wrong(function.Span, "A correlation function may depend on the distance and on constants only.");

        // A formula such as sin(r)/r has no value at 0, only a limit.
        var graph = new GraphBuilder();
        var program = new ScalarProgram([graph.Substitute(body, node => node == r ? graph.Input(0) : null)], 1);
        var atZero = program.Evaluate([0.0]) is var exact && double.IsNaN(exact) ? program.Evaluate([1e-30]) : exact;
        if (!(Math.Abs(atZero - 1) < 1e-12))
            throw ProcessErrors.Wrong(function.Span, "A correlation function must be 1 at a distance of 0.");

        var kernel = new CorrelationKernel("a function", distance => distance == 0 ? 1 : program.Evaluate([distance]));
        foreach (var spacing in TrialSpacings)
        {
            var line = new Sites(kernel, [.. Enumerable.Range(0, TrialSites).Select(i => new[] { i * spacing * kernel.Reach })]);
            var factor = new PivotedFactor(line, TrialTolerance, () => ProcessErrors.NoCorrelation(function.Span, "along a line"), default);
            factor.Within(TrialSites);
        }

        return kernel;
    }

    private static Unit TimeOfRate(Invocation call) => LawBuilder.UnitOf(call.Expansion, [(call.Required("rate"), -1)]);

    private static Unit UnitOf(Invocation call, Argument argument) => call.Expansion.UnitOf(argument.AsNumber());

    private static double Positive(Invocation call, Argument argument, string option) =>
        argument.AsConstant(call.Expansion) is > 0 and < double.PositiveInfinity and var value
            ? value
            : throw ProcessErrors.Wrong(argument.Span, $"`{option}` must be above 0 and finite.");
}
