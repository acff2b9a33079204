using System.Collections.Concurrent;
using ReliabilityDsl.Data;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Model;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>Observations: reading them from a file, and fitting a distribution to them.</summary>
internal sealed class DataBuiltins : IBuiltinSource
{
    // The native parameters of the built-in families. Listing them keeps the families from being initialised at start-up.
    private static readonly string[] Holdable =
    [
        "shift", "lower", "upper", "location", "scale", "shape", "xi", "df", "mode",
        "mean", "sd", "muLn", "sigmaLn", "rate", "alpha", "beta",
    ];

    public string Group => "Data";

    public IEnumerable<Builtin> Builtins =>
    [
        new(
            "csv",
            ["file"],
            "The numbers in one column of a CSV file, as a list. `column` is its header or its number; `unit = 1<m/s>` gives them a unit.",
            Csv)
        {
            Options = ["column", "unit", "decimal", "missing"],
        },
        new(
            "fit",
            ["family", "data"],
            "The distribution of a family that fits a list best, by \"mle\" or \"moments\". A parameter that is given is held.",
            FitTo)
        {
            Options = ["method", .. Holdable],
            Signature = "fit(family, data, method = \"mle\", shift = …)",
        },
    ];

    private static ListValue Csv(Invocation call)
    {
        var column = call.Option("column");
        var query = new CsvQuery(call[0].AsString(), call.Span)
        {
            Name = column is { Value: not NumberValue } header ? header.AsString() : null,
            Number = column is { Value: NumberValue } number
                ? (int)Math.Clamp(number.AsWhole(call.Expansion, "`column`"), 0, int.MaxValue)
                : null,
            DecimalMark = call.Option("decimal")?.AsChoice("decimal", [".", ","])[0],
            Missing = [.. call.Option("missing")?.AsOneOrMore().Select(mark => Mark(call, mark)) ?? []],
        };
        var one = call.Option("unit")?.AsNumber() ?? call.Expansion.Number(1);
        var factor = call.Option("unit")?.AsConstant(call.Expansion) ?? 1;
        var read = CsvColumn.Read(call.ReadFile(call[0], CsvColumn.MostBytes).Content!, query);
        if (!call.Expansion.Statement.Notes.OfType<CsvColumn>().Any(note => note.Summary == read.Summary))
            call.Expansion.Statement.Notes.Add(read);
        return call.Expansion.List(
            [.. read.Values.Select(value => one with { Node = call.Graph.Constant(factor * value), Name = null })], call.Span);
    }

    private static string Mark(Invocation call, Argument mark) =>
        mark.Value is NumberValue ? Words.Number(mark.AsPlainConstant(call.Expansion, "`missing`"), 15) : mark.AsString();

    private static LawValue FitTo(Invocation call)
    {
        var family = (call[0].Value as BuiltinValue)?.Builtin.Family ?? throw FitErrors.Cannot(
            call[0].Span, $"fit needs the name of a family first, not {call[0].Value.Kind}.", "Write fit(Gumbel, data).");
        var items = call[1].AsItems();
        var data = items.Select(item => item.AsConstant(call.Expansion)).ToArray();
        var unit = items.Count == 0 ? Unit.None : call.Expansion.UnitOf(call.Expansion.SameDimension(items, "fitted together"));
        var method = call.Option("method")?.AsChoice("method", [Fit.ByLikelihood, Fit.ByMoments]) ?? Fit.ByLikelihood;
        var held = call.Options.Where(option => option.Key != "method")
            .ToDictionary(option => option.Key, option => Held(call, family, option, unit));
        var hasPlainBound = family.ParameterSets[0].Find("upper") is { UnitPower: not 0, Default: > 0 and < double.PositiveInfinity };
        if (!unit.IsNone && hasPlainBound && !held.ContainsKey("upper"))
            throw FitErrors.Cannot(call.Span, "The data have a unit, but the default of `upper` has none.", "Give `upper` with its unit.");
        call.Expansion.Spend(data.Length, call.Span);

        var fit = Remembered(call, family, data, method, held, unit);
        call.Expansion.Statement.Notes.Add(fit);
        if (FitErrors.Doubt(call.Span, fit) is { } doubt)
            call.Expansion.Warn(doubt);
        return new(new FixedLaw(fit.Distribution), unit);
    }

    private static double Held(Invocation call, DistributionFamily family, KeyValuePair<string, Argument> option, Unit unit)
    {
        if (family.ParameterSets[0].Find(option.Key) is { } parameter)
            option.Value.AsMeasure(unit.Power(parameter.UnitPower), $"`{option.Key}`");
        return option.Value.AsConstant(call.Expansion) + (option.Key == "muLn" ? Math.Log(unit.Factor) : 0);
    }

    // A statement may be bound again for each value of a varied constant, mostly with the same fit each time.
    private static Fit Remembered(
        Invocation call, DistributionFamily family, double[] data, string method, Dictionary<string, double> held, Unit unit)
    {
        var known = call.Expansion.Script.Derived.Get(() => new ConcurrentDictionary<SourceSpan, KnownFit>());
        var name = call.Expansion.Statement.Syntax switch
        {
            RandomSyntax { Names: [var variable] } => variable.Name,
            LetSyntax { Names: [var value] } => value.Name,
            _ => null,
        };
        var heldBits = string.Join(' ', held.Select(given => given.Key + BitConverter.DoubleToInt64Bits(given.Value)));
        var key = $"{name} {family.Name} {method} {unit.Symbol} {heldBits}";
        if (known.TryGetValue(call.Span, out var last) && last.Key == key && last.Data.AsSpan().SequenceEqual(data))
            return last.Fit;
        try
        {
            var fit = Fit.Of(family, data, method, held, unit, call.Expansion.Script.Cancellation);
            fit.Name = name;
            known[call.Span] = new(key, data, fit);
            return fit;
        }
        catch (DistributionException reason)
        {
            throw FitErrors.Cannot(call.Option(reason.Parameter ?? "")?.Span ?? call.Span, reason.Message, reason.Hint);
        }
    }

    private sealed record KnownFit(string Key, double[] Data, Fit Fit);
}
