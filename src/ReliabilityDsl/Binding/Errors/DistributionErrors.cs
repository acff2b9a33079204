using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Distributions that are stated wrongly, or in a way that was probably not meant.</summary>
internal static class DistributionErrors
{
    private static readonly Code Invalid = new(
        "invalid-distribution",
        "The parameters make no distribution: a name is unknown, the set is incomplete or mixed, or a value is outside its range. " +
        "Parameters are named because books and tools differ in what the first and second one mean. " +
        "`reldsl distributions` lists the sets.");

    private static readonly Code DoubtfulCov = new(
        "doubtful-cov",
        "`cov` is the coefficient of variation, sd/|mean|, as a fraction: 15% is 0.15. With a mean of 0 it leaves no scatter. " +
        "A percentage given as `sd`, as in `Normal(300, 10%)`, is just the number 0.1, and not a part of the mean.");

    private static readonly Code Conditional = new(
        "conditional-variable",
        "The variable's distribution is stated given other variables, so its own distribution, over all their values, has no formula. " +
        "`simulate` gives its moments and quantiles, and `solve` the probability of a condition on it.");

    public static ScriptException From(DistributionException reason, Invocation call)
    {
        if (reason.Parameter is not { } parameter || call.Option(parameter) is not { } argument)
            return Invalid.Error(call.Span, reason.Message, reason.Hint);
        return argument.Name is { } name
            ? Invalid.Error(name.Span.To(argument.Span), reason.Message, reason.Hint).WithFix(name.Span, reason.MeantParameter)
            : Invalid.Error(argument.Span, reason.Message, reason.Hint);
    }

    public static ScriptException Wrong(SourceSpan span, string message, string? hint = null) => Invalid.Error(span, message, hint);

    public static ScriptException NeedsNames(DistributionFamily family, Argument unnamed) => Invalid.Error(
        unnamed.Span,
        $"The parameters of {family.Name} must be named" +
        $"{(family.ParameterSets.Count > 1 ? ", since it can be stated in more than one way" : "")}.",
        $"Write {family.Usage}.");

    public static Diagnostic LargeCov(Argument cov, double value) =>
        DoubtfulCov.Caution(cov.Span, $"This cov is {Words.Percent(value, 6)}.", $"If {Words.Number(value)}% was meant, write the % sign.")
            .WithFix(cov.Span, cov.Syntax is Syntax.NumberSyntax && char.IsAsciiDigit(cov.Span.Text[^1]) ? cov.Span.Text + "%" : null);

    public static Diagnostic PercentageAsSd(Argument sd, double value) => DoubtfulCov.Caution(
        sd.Span,
        $"This is taken as sd = {Words.Number(value)}, not as a part of the mean.",
        $"For a coefficient of variation, write `cov = {sd.Span.Excerpt}`.")
        .WithFix(sd.Name?.Span.To(sd.Span) ?? sd.Span, $"cov = {sd.Span.Text}");

    public static Diagnostic CovOfZeroMean(Argument cov) =>
        DoubtfulCov.Caution(cov.Span, "With a mean of 0, any cov gives sd = 0, so this is a constant.", "Give `sd` instead.");

    public static ScriptException NoMarginal(Argument variable, string function) => Conditional.Error(
        variable.Span,
        $"`{variable.Span.Excerpt}` is conditional on other variables, so its `{function}` is not known here.",
        $"Use `simulate({variable.Span.Excerpt})`, or `solve` on a condition.");
}
