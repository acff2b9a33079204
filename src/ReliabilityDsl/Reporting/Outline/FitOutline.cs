using ReliabilityDsl.Data;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>A fit that a script made.</summary>
internal static class FitOutline
{
    public static Section Of(Fit fit) => new(TitleOf(fit), [.. Blocks(fit)]);

    private static string TitleOf(Fit fit)
    {
        var name = fit.Name is null ? "" : fit.Name + ": ";
        var censored = fit.Sample.IsCensored ? $" and {Words.Count(fit.Sample.Censored.Length, "censored one")}" : "";
        return $"{name}{fit.Distribution.Name} fitted to {Words.Count(fit.Data.Count, "value")}{censored}";
    }

    private static IEnumerable<Block> Blocks(Fit fit)
    {
        var source = $"By {fit.MethodName}, to data {Range(fit, fit.Data)}";
        var aic = $"AIC = {Digits.Fixed(fit.Aic, 1)}.";
        yield return new Prose(fit.Sample.IsCensored
            ? $"{source}, and censored {Range(fit, fit.Sample.Censored)}. {aic} The fit is not tested, because Anderson–Darling A² " +
                "needs complete data: judge it by the report's probability plot."
            : $"{source}. Anderson–Darling A² = {Digits.Value(fit.AndersonDarling, 3)}, {aic}");
        yield return Table.Of(fit.Parameters)
            .Text("Parameter", parameter => parameter.Name)
            .Number("Estimate", parameter => Digits.Value(parameter.Value))
            .Number("Standard error", parameter => parameter.IsHeld ? "held" : Digits.Value(parameter.StandardError, 2))
            .Text("Unit", parameter => parameter.Unit.Symbol)
            .Build();
        if (fit.Posterior is { } posterior)
            yield return new Prose(
                $"These are only the best guess. The distribution is the predictive one, for a prior that is flat on {posterior.Prior}." +
                Lacking(posterior.TailOrder, posterior.Predictive.Upper - posterior.Predictive.Lower) +
                " The choice of family is still taken to be certain.");
        if (fit.EstimatesShift)
            yield return new Prose(
                $"The estimated shift makes values below {Fit.Show(fit.Distribution.Lower, fit.Unit, 5)} impossible, which the data " +
                "cannot confirm. If low values cause failure, try a lower shift too.",
                Tone.Doubt);
    }

    private static string Lacking(double tailOrder, double width) =>
        double.IsFinite(width) || tailOrder > 2 ? ""
        : tailOrder > 1 ? " Its tails are so heavy that it has no sd."
        : " Its tail is so heavy that it has no mean and no sd.";

    private static string Range(Fit fit, IReadOnlyList<double> rising) => rising[0] == rising[^1]
        ? $"at {Fit.Show(rising[0], fit.Unit, 5)}"
        : $"from {Digits.Value(fit.Unit.FromSI(rising[0]))} to {Fit.Show(rising[^1], fit.Unit, 5)}";
}
