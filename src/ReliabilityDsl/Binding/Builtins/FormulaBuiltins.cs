using ReliabilityDsl.Calculus;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>
/// <c>Custom</c> and <c>Joint</c>. The script's function is applied to a symbol, and the graph that comes out is the formula.
/// </summary>
internal sealed class FormulaBuiltins : IBuiltinSource
{
    private static readonly string[] Functions = ["pdf", "cdf", "sf", "quantile"];

    public string Group => "Distributions from a formula";

    public IEnumerable<Builtin> Builtins =>
    [
        new("Custom", [], "A continuous distribution from one function: a density (need not be normalised), cdf, " +
            "sf (alone or with cdf) or quantile.", Custom)
        {
            Options = [.. Functions, "lower", "upper"],
            Signature = "Custom(pdf = fun x -> …, lower = -infinity, upper = infinity), or with cdf, sf or quantile",
        },
        new("Joint", [],
            "Two or three variables from their joint density on a box, which need not be normalised: let H, T ~ Joint(…).", Joint)
        {
            Options = ["pdf", "lower", "upper"],
            Signature = "Joint(pdf = fun h t -> …, lower = [a; b], upper = [c; d])",
        },
    ];

    private static LawValue Custom(Invocation call)
    {
        var given = Array.FindAll(Functions, call.Options.ContainsKey);
        var kind = given is ["cdf", "sf"] ? FormulaKind.CdfAndSf : given is [var one] ? Enum.Parse<FormulaKind>(one, ignoreCase: true)
            : throw DistributionErrors.Wrong(
                call.Span, "Custom takes one of pdf, cdf, sf and quantile, or cdf together with sf.", $"Write {call.Builtin.Signature}.");
        var lower = call.Option("lower");
        var upper = call.Option("upper");
        var argument = call.Graph.Symbol(new object());
        var (bodies, unit) = kind == FormulaKind.Quantile
            ? QuantileBody(call, argument, [lower, upper])
            : ArgumentUnits.InSomeUnit<Node[]>(call, ArgumentUnits.OfBounds(call, lower, upper),
                candidate => [.. given.Select(name => Body(call, name, [candidate.Measured(argument)]))]);
        Node[] all = [Bound(call, lower, double.NegativeInfinity), Bound(call, upper, double.PositiveInfinity), .. bodies];
        return new(LawOf(call, "Custom", kind, all, argument), unit);
    }

    private static JointValue Joint(Invocation call)
    {
        var count = call.Required("pdf").AsFunction() is var pdf ? pdf.Parameters.Count - pdf.Given.Count : 0;
        var lower = call.Required("lower").AsItems();
        var upper = call.Required("upper").AsItems();
        if (lower.Count is not (2 or 3) || upper.Count != lower.Count || (count > 1 && count != lower.Count))
            throw DistributionErrors.Wrong(
                call.Span, "Joint takes two or three variables: its pdf, lower and upper must each have that many.");
        var units = lower.Zip(upper, (a, b) => ArgumentUnits.OfBounds(call, a, b) ?? Unit.None).ToList();
        var axes = lower.Zip(upper, (a, b) =>
            new JointAxis(call.Graph.Symbol(new object()), a.AsConstant(call.Expansion), b.AsConstant(call.Expansion))).ToList();
        if (axes.FindIndex(axis => !(axis.Lower < axis.Upper)) is >= 0 and var wrong)
            throw DistributionErrors.Wrong(upper[wrong].Span, "Each upper bound must be above its lower bound.");
        var density = Body(call, "pdf", [.. axes.Zip(units, (axis, unit) => unit.Measured(axis.Argument))]);
        call.Expansion.RequireSettled(density);
        var marginals = LawBuilder.Explained(call, () => JointDensity.Marginals(call.Graph, density, axes));
        return new(units, earlier =>
        {
            var axis = axes[earlier.Count];
            var known = axes.Zip(earlier).ToDictionary(pair => pair.First.Argument, pair => pair.Second);
            var body = call.Graph.Substitute(marginals[earlier.Count], known.GetValueOrDefault);
            return LawOf(
                call, "Joint", FormulaKind.Pdf, [call.Graph.Constant(axis.Lower), call.Graph.Constant(axis.Upper), body], axis.Argument);
        });
    }

    private static Law LawOf(Invocation call, string name, FormulaKind kind, Node[] bodies, Node argument)
    {
        const int CostInSteps = 2_000;
        const int MostAncestors = 10_000;
        call.Expansion.RequireSettled(bodies);
        call.Expansion.Spend(CostInSteps, call.Span);
        var formula = Formula.Of(bodies, argument);
        if (GraphWalk.InOrder(formula.Bodies).Exists(node => node.Op == Op.Call && node.Function.IsExpensive))
            throw DistributionErrors.Wrong(
                call.Span, "The formula of a distribution is evaluated thousands of times, so it cannot run an external model.");
        var custom = new CustomLaw(name, kind, formula);
        if (formula.Operands.Length == 0)
            return new FixedLaw(LawBuilder.Explained(call, () => custom.Checked([])), name);

        // What is no distribution one sd from the median is wrong as written. Further out, the samples are counted as undefined.
        var tried = OperandSamples.Of(custom.PerSample.Operands, call.Expansion, call.Span, MostAncestors).Take(3)
            .Select(values => Checked(call, custom, formula, values)).ToList();
        return tried.Count == 0 ? custom.PerSample : custom.Fast(tried[0]);
    }

    private static Distribution Checked(Invocation call, CustomLaw custom, Formula formula, double[] operands)
    {
        try
        {
            return custom.Checked(operands);
        }
        catch (DistributionException reason)
        {
            var given = Words.List(StandardSpace.NamedIn(formula.Operands).Select(variable => variable.Name), most: 5);
            throw DistributionErrors.From(
                new(reason.Parameter, $"{reason.Message} That is at an ordinary value of {given}.", reason.Hint), call);
        }
    }

    private static Node Body(Invocation call, string name, IReadOnlyList<NumberValue> arguments)
    {
        var value = Applied(call, name, arguments);
        return (name == "pdf" ? value.AsNumber() : value.AsPlainNumber(call.Expansion, $"a {name}")).Node;
    }

    private static Argument Applied(Invocation call, string name, IReadOnlyList<NumberValue> arguments)
    {
        var function = call.Required(name);
        function.AsFunction();
        return call.Apply(function, [.. arguments.Select(argument => new Argument(argument, function.Span))]);
    }

    private static (Node[] Bodies, Unit Unit) QuantileBody(Invocation call, Node probability, Argument?[] bounds)
    {
        var value = Applied(call, "quantile", [new(probability)]);
        return ([value.AsNumber().Node],
            LawBuilder.UnitOf(call.Expansion, [.. bounds.OfType<Argument>().Append(value).Select(part => (part, 1))]));
    }

    private static Node Bound(Invocation call, Argument? bound, double otherwise) =>
        bound?.AsParameter(call.Expansion) ?? call.Graph.Constant(otherwise);
}
