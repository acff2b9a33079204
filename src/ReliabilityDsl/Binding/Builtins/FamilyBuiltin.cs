using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Model;

namespace ReliabilityDsl.Binding;

/// <summary>
/// A distribution family as a built-in: it matches names to a parameter set, checks dimensions, and allows random parameters.
/// </summary>
internal static class FamilyBuiltin
{
    private const double LargestLikelyCov = 3;
    private const double LargestFactor = 1.5;

    public static Builtin Of(DistributionFamily family) => new(family.Name, [], family.Summary, call => Create(call, family))
    {
        Group = "Distributions",
        Family = family,
        IsVariadic = true,
    };

    private static LawValue Create(Invocation call, DistributionFamily family)
    {
        call.Expansion.Spend(20, call.Span);
        NamePositionals(call, family);
        var set = LawBuilder.Explained(call, () => family.Match(NamesIn(call)));
        var given = InWrittenOrder(call, set);
        var unit = CheckDimensions(call, set, given);
        var operands = Operands(call, given);
        WarnOfDoubtfulCov(call);
        WarnOfPercentageAsSd(call);
        var isRandom = !Array.TrueForAll(operands, operand => operand.IsConstant);
        var isFormula = isRandom && !given.Exists(parameter => parameter.Parameter.IsList);
        Func<DistributionArguments, Distribution> create = isRandom ? set.CreateForSample : set.Create;
        var names = given.ConvertAll(parameter => parameter.Parameter.Name);
        var law = new ConditionalLaw(family.Name, operands, values => create(Arguments(given, values)))
        {
            Discrete = family.IsDiscrete,
            IsMonotone = family.IsMonotoneInParameters && set.Find("sd") is null && set.Find("cov") is null,
            IsSmooth = isFormula && !family.IsDiscrete,
            Map = isFormula ? ConditionalForms.Find(family, names, operands) : null,
            OverShape = isFormula ? ConditionalForms.FindOverShape(family, names) : null,
            Likelihood = isFormula ? ConditionalForms.FindLikelihood(family, names) : null,
        };
        return new(LawBuilder.Settle(call, law), unit);
    }

    private static string[] NamesIn(Invocation call)
    {
        var names = new string[call.Options.Count];
        call.Options.Keys.CopyTo(names, 0);
        return names;
    }

    private static List<Given> InWrittenOrder(Invocation call, ParameterSet set)
    {
        var given = new List<Given>();
        foreach (var (name, argument) in call.Options)
        {
            var parameter = set.Find(name)!;
            var place = given.FindLastIndex(earlier => earlier.Start <= argument.Span.Start) + 1;
            given.Insert(place, new Given(parameter, parameter.IsList ? [.. argument.AsItems()] : [argument], argument.Span.Start));
        }

        return given;
    }

    private static Node[] Operands(Invocation call, List<Given> given)
    {
        var operands = new List<Node>();
        foreach (var parameter in given)
        {
            foreach (var item in parameter.Items)
                operands.Add(item.AsParameter(call.Expansion));
        }

        return [.. operands];
    }

    private static void NamePositionals(Invocation call, DistributionFamily family)
    {
        if (call.Arguments.Count == 0)
            return;
        var parameters = family.Positional?.Parameters ?? throw DistributionErrors.NeedsNames(family, call[0]);
        for (var i = 0; i < call.Arguments.Count; i++)
        {
            if (i < parameters.Count && call.Options.TryAdd(parameters[i].Name, call[i]))
                continue;
            var comma = Enumerable.Range(1, call.Arguments.Count - 1).FirstOrDefault(k => CallErrors.IsDecimalComma(call[k - 1], call[k]));
            throw comma > 0 ? CallErrors.DecimalComma(call[comma - 1], call[comma])
                : DistributionErrors.Wrong(call[i].Span, $"{family.Name} has no place for this argument.", $"Write {family.Usage}.");
        }
    }

    private static Units.Unit CheckDimensions(Invocation call, ParameterSet set, List<Given> given)
    {
        var measured = new List<(Argument, int)>();
        foreach (var (parameter, items, _) in given)
        {
            foreach (var item in items)
            {
                if (parameter.UnitPower == 0)
                    item.AsPlainNumber(call.Expansion, $"`{parameter.Name}`");
                else
                    measured.Add((item, parameter.UnitPower));
            }
        }

        var unit = LawBuilder.UnitOf(call.Expansion, measured);
        foreach (var (parameter, items, _) in given.Where(entry => entry.Parameter.UnitPower == 1))
        {
            foreach (var item in items)
                UnitSlips.CheckValueOf(call.Expansion, unit, item, isSpread: parameter.Name is "sd" or "scale");
        }

        // A default of 1, or e to the power muLn, would silently mean one SI unit.
        var unitless = set.Parameters.FirstOrDefault(p =>
            p.Name == "muLn" || (p is { UnitPower: not 0, Default: not (null or 0) } && !call.Options.ContainsKey(p.Name)));
        return unit.IsNone || unitless is null || double.IsInfinity(unitless.Default ?? 0) ? unit : throw DistributionErrors.Wrong(
            call.Span,
            $"The other parameters have a unit, but {(unitless.Default is null ? "" : "the default of ")}`{unitless.Name}` has none.",
            unitless.Default is null ? "State it by `median` or `mean`." : $"Give `{unitless.Name}` with its unit.");
    }

    private static void WarnOfDoubtfulCov(Invocation call)
    {
        if (call.Option("cov") is not { Value: NumberValue { Node: { IsConstant: true, Value: var value } } } cov)
            return;
        if (value >= LargestLikelyCov && !cov.Span.Text.Contains('%', StringComparison.Ordinal))
            call.Expansion.Warn(DistributionErrors.LargeCov(cov, value));
        else if (value > 0 && call.Option("mean")?.AsNumber().Node.Is(0) == true)
            call.Expansion.Warn(DistributionErrors.CovOfZeroMean(cov));
    }

    // Beside a mean near 1, such as a model factor's, the two readings nearly agree. Beside a small one, sd may be meant.
    private static void WarnOfPercentageAsSd(Invocation call)
    {
        if (call.Option("sd") is not { Value: NumberValue { Mark: NumberMark.Percentage, Node.Value: > 0 and var value } } sd
            || call.Option("mean")?.Value is not NumberValue { Mark: not NumberMark.Percentage } mean
            || UnitSlips.Typical(mean.Node) is not { } typical)
            return;
        var size = Math.Abs(typical);
        if (size >= LargestFactor || (size > 0 && size < value) || mean.Written is { IsAngle: true })
            call.Expansion.Warn(DistributionErrors.PercentageAsSd(sd, value));
    }

    private static DistributionArguments Arguments(List<Given> given, double[] values)
    {
        var arguments = new DistributionArguments();
        var next = 0;
        foreach (var (parameter, items, _) in given)
        {
            if (parameter.IsList)
                arguments.WithList(parameter.Name, values[next..(next + items.Length)]);
            else
                arguments[parameter.Name] = values[next];
            next += items.Length;
        }

        return arguments;
    }

    private sealed record Given(Parameter Parameter, Argument[] Items, int Start);
}
