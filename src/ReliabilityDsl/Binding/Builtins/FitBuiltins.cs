using System.Collections.Concurrent;
using ReliabilityDsl.Data;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Model;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>Fitting a distribution to observations.</summary>
internal sealed class FitBuiltins : IBuiltinSource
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
            "fit",
            ["family", "data"],
            "The distribution of a family that fits a list best, by \"mle\" or \"moments\"; or by \"bayes\" the predictive " +
            "one, which carries the uncertainty of the parameters. A parameter or a `cov` that is given is held, and " +
            "`shift = \"estimate\"` frees the shift. `censored` lists further values that are only known to have been exceeded.",
            FitTo)
        {
            Options = ["method", FitRequest.CensoredOption, KnownCov.Option, .. Holdable],
            Signature = "fit(family, data, method = \"mle\", censored = …, shift = …)",
        },
    ];

    private static LawValue FitTo(Invocation call)
    {
        var request = Request(call);
        var upper = request.Family.ParameterSets[0].Find("upper");
        var hasPlainBound = upper is { UnitPower: not 0, Default: > 0 and < double.PositiveInfinity };
        if (!request.Unit.IsNone && hasPlainBound && !request.Held.ContainsKey("upper"))
            throw FitErrors.Cannot(call.Span, "The data have a unit, but the default of `upper` has none.", "Give `upper` with its unit.");
        call.Expansion.Spend(request.Data.Count + request.Censored.Count, call.Span);

        var fit = Remembered(call, request);
        call.Expansion.Statement.Notes.Add(fit);
        if (FitErrors.Doubt(call.Span, fit) is { } doubt)
            call.Expansion.Warn(doubt);
        var law = fit.Posterior is { } posterior ? HiddenScores.LawOf(call, fit, posterior) : new FixedLaw(fit.Distribution);
        return new(law, request.Unit);
    }

    private static FitRequest Request(Invocation call)
    {
        var family = (call[0].Value as BuiltinValue)?.Builtin.Family ?? throw FitErrors.Cannot(
            call[0].Span, $"fit needs the name of a family first, not {call[0].Value.Kind}.", "Write fit(Gumbel, data).");
        var observed = call[1].AsItems();
        var censored = call.Option(FitRequest.CensoredOption)?.AsOneOrMore() ?? [];
        var data = Constants(observed);
        var survivors = Constants(censored);
        List<Argument> all = [.. observed, .. censored];
        var unit = all.Count == 0 ? Unit.None : call.Expansion.UnitOf(call.Expansion.SameDimension(all, "fitted together"));
        var method = call.Option("method")?.AsChoice("method", [Fit.ByLikelihood, Fit.ByMoments, Fit.ByBayes]) ?? Fit.ByLikelihood;
        var estimatesShift = call.Option(FitModel.Shift) is { Value: StringValue } word
            && word.AsChoice(FitModel.Shift, ["estimate"]) is not null;
        var held = call.Options.Where(option => Holdable.Contains(option.Key) && !(estimatesShift && option.Key == FitModel.Shift));
        var request = new FitRequest(family, data, method)
        {
            Censored = survivors,
            Held = held.ToDictionary(option => option.Key, option => Held(call, family, option, unit)),
            EstimatesShift = estimatesShift,
            Unit = unit,
        };
        if (call.Option(KnownCov.Option) is not { } cov)
            return request;
        cov.AsPlainNumber(call.Expansion, "`cov`");
        var known = cov.AsConstant(call.Expansion);
        try
        {
            return KnownCov.Holding(request, known);
        }
        catch (DistributionException reason)
        {
            throw FitErrors.Cannot(cov.Span, reason.Message, reason.Hint);
        }

        double[] Constants(IEnumerable<Argument> items) => [.. items.Select(item => item.AsConstant(call.Expansion))];
    }

    private static double Held(Invocation call, DistributionFamily family, KeyValuePair<string, Argument> option, Unit unit)
    {
        if (family.ParameterSets[0].Find(option.Key) is { } parameter)
            option.Value.AsMeasure(unit.Power(parameter.UnitPower), $"`{option.Key}`");
        return option.Value.AsConstant(call.Expansion) + (option.Key == "muLn" ? Math.Log(unit.Factor) : 0);
    }

    // A statement may be bound again for each value of a varied constant, mostly with the same fit each time.
    private static Fit Remembered(Invocation call, FitRequest request)
    {
        var known = call.Expansion.Script.Derived.Get(() => new ConcurrentDictionary<SourceSpan, KnownFit>());
        var name = call.Expansion.Statement.Syntax switch
        {
            RandomSyntax { Names: [var variable] } => variable.Name,
            LetSyntax { Names: [var value] } => value.Name,
            _ => null,
        };
        if (known.TryGetValue(call.Span, out var last) && last.Fit.Name == name && last.Request.IsSame(request))
            return last.Fit;
        try
        {
            var fit = Fit.Of(request, call.Expansion.Script.Cancellation);
            fit.Name = name;
            known[call.Span] = new(request, fit);
            return fit;
        }
        catch (DistributionException reason)
        {
            throw FitErrors.Cannot(call.Option(reason.Parameter ?? "")?.Span ?? call.Span, reason.Message, reason.Hint);
        }
    }

    private sealed record KnownFit(FitRequest Request, Fit Fit);
}
