using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Binding;

/// <summary>Distributions made from others. The parts may be conditional, and the bounds, counts and weights random.</summary>
internal sealed class DerivedBuiltins : IBuiltinSource
{
    public string Group => "Distributions from others";

    public IEnumerable<Builtin> Builtins =>
    [
        new("Truncated", ["d"], "The distribution given that its value is within the bounds. Either may be left out.", Truncated)
        {
            Options = ["lower", "upper"],
        },
        new("Maximum", ["d"], "The largest of n independent values, such as 50 annual maxima.", call =>
            Extreme(call, Distribution.Maximum)) { Options = ["n"] },
        new("Minimum", ["d"], "The smallest of n independent values, such as the weakest of n links.", call =>
            Extreme(call, Distribution.Minimum)) { Options = ["n"] },
        new("Mixture", ["list"],
            "One of several distributions, chosen with probabilities that add up to 1. A number stands for a constant.", Mixture)
        {
            Options = ["weights"],
        },
    ];

    private static LawValue Truncated(Invocation call)
    {
        if (call.Options.Count == 0)
            throw DistributionErrors.Wrong(call.Span, "Truncated needs `lower`, `upper` or both.");
        var inner = call[0].AsLaw("distribution");
        return Derive(
            call, [call[0]], [Bound("lower", double.NegativeInfinity), Bound("upper", double.PositiveInfinity)], (parts, bounds) =>
            Distribution.Truncated(parts[0], bounds[0], bounds[1]));

        Node Bound(string name, double otherwise)
        {
            if (call.Option(name) is not { } bound)
                return call.Graph.Constant(otherwise);
            bound.AsMeasure(inner.Unit, $"`{name}`");
            UnitSlips.CheckValueOf(call.Expansion, inner.Unit, bound);
            return call.Expansion.Ties.AtAtomOf(inner.Law.Fixed, bound.AsParameter(call.Expansion));
        }
    }

    private static LawValue Extreme(Invocation call, Func<Distribution, double, Distribution> create)
    {
        var inner = call[0].AsLaw("distribution").Law;
        var n = Plain(call, call.Required("n"), "`n`");
        var isFormula = n is { IsConstant: true, Value: > 0 and < double.PositiveInfinity } && !inner.HasAtoms && inner.Fixed is null;
        return Derive(call, [call[0]], [n], (parts, count) => create(parts[0], count[0]), isFormula ? ByScore() : null);

        // The extreme of n values is the value at the extreme of their n normal scores.
        ConditionalMap ByScore()
        {
            var score = new FixedLaw(create(new Distributions.Families.Normal(0, 1), n.Value));
            return (graph, z, operands) => inner.FromNormal(graph, score.FromNormal(graph, z, []), operands[1..]);
        }
    }

    private static LawValue Mixture(Invocation call)
    {
        var parts = call[0].AsItems();
        if (parts.Count == 0)
            throw DistributionErrors.Wrong(call[0].Span, "A mixture needs at least one distribution.");
        var unit = parts.Select(part => (part.Value as LawValue)?.Unit).FirstOrDefault(known => known is not null) ?? Units.Unit.None;
        return Derive(call, [.. parts.Select(AsPart)],
            [.. call.Required("weights").AsItems().Select(weight => Plain(call, weight, "a weight"))], Distribution.Mixture);

        Argument AsPart(Argument part) => part.Value is not NumberValue { Variable: null } number ? part : part with
        {
            Value = new LawValue(new FixedLaw(new Constant(part.AsConstant(call.Expansion))),
                number.FitsAnyDimension ? unit : call.Expansion.UnitOf(number)),
        };
    }

    private static Node Plain(Invocation call, Argument argument, string purpose)
    {
        argument.AsPlainNumber(call.Expansion, purpose);
        return argument.AsParameter(call.Expansion);
    }

    // The law's operands are its own numbers, then those of each part in turn.
    private static LawValue Derive(
        Invocation call, IReadOnlyList<Argument> arguments, Node[] own, Func<Distribution[], double[], Distribution> create,
        ConditionalMap? map = null)
    {
        var parts = arguments.Select(argument => argument.AsLaw("distribution")).ToList();
        call.Expansion.Spend(100L * parts.Sum(part => part.Parts.Count), call.Span);
        return LawBuilder.Combine(arguments, parts, () => LawBuilder.Settle(call, Combined()), call.Span);

        ConditionalLaw Combined() => new(call.Builtin.Name, [.. own, .. parts.SelectMany(part => part.Law.Operands)], Create)
        {
            Discrete = parts.TrueForAll(part => part.Law.IsDiscrete),
            PartlyDiscrete = parts.Exists(part => part.Law.HasAtoms),
            Map = map,
        };

        Distribution? Create(double[] values)
        {
            var given = new Distribution[parts.Count];
            var next = own.Length;
            for (var i = 0; i < given.Length; next += parts[i++].Law.Operands.Length)
            {
                if (parts[i].Law.Given(values.AsSpan(next, parts[i].Law.Operands.Length)) is not { } part)
                    return null;
                given[i] = part;
            }

            return create(given, values[..own.Length]);
        }
    }
}
