using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>What the built-ins that make or read distributions share.</summary>
internal static class LawBuilder
{
    /// <summary>A distribution, or that of a variable.</summary>
    public static LawValue AsLaw(this Argument argument, string function) => argument.Value switch
    {
        LawValue law => law,
        NumberValue { Variable: { Law.Marginal: not null } variable } => new(variable.Law, variable.Unit),
        NumberValue { Variable: not null } => throw DistributionErrors.NoMarginal(argument, function),
        _ => throw ValueErrors.WrongKind(argument, "a distribution or a random variable"),
    };

    /// <summary>A parameter's graph. A constant one must be a number, and none may wait for an analysis.</summary>
    public static Node AsParameter(this Argument argument, Expansion expansion)
    {
        var node = argument.AsNumber().Node;
        if (node.IsConstant)
            argument.AsConstant(expansion);
        expansion.RequireSettled(node);
        return node;
    }

    /// <summary>The distribution itself where the operands are constants, else the law that is conditional on them.</summary>
    public static Law Settle(Invocation call, ConditionalLaw law) =>
        Array.TrueForAll(law.Operands, operand => operand.IsConstant)
            ? new FixedLaw(Explained(call, () => law.Create(Array.ConvertAll(law.Operands, operand => operand.Value))!))
            : Tried(call, law);

    /// <summary>Makes something of distributions. A refusal becomes an error at the argument at fault.</summary>
    public static T Explained<T>(Invocation call, Func<T> make)
    {
        try
        {
            return make();
        }
        catch (DistributionException reason)
        {
            throw DistributionErrors.From(reason, call);
        }
    }

    /// <summary>A law made of others, which must measure the same thing.</summary>
    public static LawValue Combine(IReadOnlyList<Argument> arguments, IReadOnlyList<LawValue> parts, Func<Law> combine, SourceSpan span)
    {
        for (var i = 1; i < parts.Count; i++)
        {
            if (parts[i].Unit.Dimension != parts[0].Unit.Dimension)
                throw UnitErrors.Mismatch(arguments[0].Span, parts[0].Unit, arguments[i].Span, parts[i].Unit, "parts of one distribution");
        }

        var size = (Count: 1 + parts.Sum(part => part.Parts.Count), Depth: 1 + parts.Max(part => part.Parts.Depth));
        return size.Count > Limits.DistributionParts ? throw LimitErrors.Past(span, "This distribution", Limits.DistributionParts, "parts")
            : size.Depth > Limits.DistributionNesting
                ? throw LimitErrors.Past(span, "This distribution", Limits.DistributionNesting, "levels")
            : new(combine(), parts[0].Unit) { Parts = size };
    }

    /// <summary>The unit of a variable: that of the first parameter that has one. The others must fit it, each to its power.</summary>
    public static Unit UnitOf(Expansion expansion, List<(Argument Argument, int Power)> parameters)
    {
        var measured = parameters.FindAll(parameter => !parameter.Argument.AsNumber().FitsAnyDimension);
        if (measured.Count == 0)
            return Unit.None;
        var units = measured.ConvertAll(parameter => VariableUnit(expansion, parameter.Argument.AsNumber(), parameter.Power));
        var leader = Math.Max(0, units.FindIndex(unit => !unit.IsNone));
        var odd = units.FindIndex(unit => unit.Dimension != units[leader].Dimension);
        return odd < 0 ? units[leader] : throw UnitErrors.Mismatch(
            measured[leader].Argument.Span,
            expansion.UnitOf(measured[leader].Argument.AsNumber()),
            measured[odd].Argument.Span,
            expansion.UnitOf(measured[odd].Argument.AsNumber()),
            "parameters of one distribution");
    }

    // A rate of 2<1/yr> makes a variable in yr.
    private static Unit VariableUnit(Expansion expansion, NumberValue parameter, int power)
    {
        var own = expansion.UnitOf(parameter);
        if (power == 1)
            return own;
        var factor = Math.Pow(own.Factor, 1.0 / power);
        var name = own.Symbol.Replace("1/", "", StringComparison.Ordinal).Replace("^-1", "", StringComparison.Ordinal).TrimStart('/');
        return UnitCatalog.Find(name) is { } named && Math.Abs((named.Factor / factor) - 1) < 1e-12
            ? named
            : expansion.UnitOf(parameter.Dimension.Power(1.0 / power));
    }

    // A conditional law that makes no distribution wherever it is tried is wrong as written, not just at some samples.
    private static ConditionalLaw Tried(Invocation call, ConditionalLaw law)
    {
        DistributionException? first = null;
        foreach (var values in OperandSamples.Of(law.Operands, call.Expansion, call.Span))
        {
            try
            {
                law.Create(values);
                return law;
            }
            catch (DistributionException reason)
            {
                first ??= reason;
            }
        }

        return first is null ? law : throw DistributionErrors.From(first, call);
    }
}
