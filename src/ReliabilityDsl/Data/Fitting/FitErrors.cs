using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Data;

/// <summary>Fits that cannot be made, or that their own data contradict.</summary>
internal static class FitErrors
{
    // The 1% point of A² for a fully known distribution. With estimated parameters it is lower, so this errs towards silence.
    private const double Rejected = 3.88;

    private static readonly Code CannotFit = new(
        "cannot-fit",
        "The family cannot be fitted to these data: they are too few, lie outside its support, or leave a parameter undetermined. " +
        "`reldsl fit FILE --column NAME` tries every family.");

    private static readonly Code PoorFit = new(
        "poor-fit",
        "The data contradict the fitted distribution: some lie where it has no probability, or the Anderson–Darling statistic is above " +
        "3.88, which a true distribution exceeds less than once in a hundred samples. `reldsl fit FILE --column NAME` ranks the families.");

    public static ScriptException Cannot(SourceSpan span, string message, string? hint = null) => CannotFit.Error(span, message, hint);

    public static Diagnostic? Doubt(SourceSpan span, Fit fit) =>
        fit.Data[0] < fit.Distribution.Lower || fit.Data[^1] > fit.Distribution.Upper
            ? PoorFit.Caution(
                span,
                $"The fitted {fit.Distribution.Name} gives no probability to some of its own data.",
                "Try another family, or method = \"mle\".")
        : IsRejected(fit)
            ? PoorFit.Caution(
                span,
                $"{fit.Distribution.Name} fits these data poorly: Anderson–Darling A² is {Words.Number(fit.AndersonDarling, 3)}.",
                "Try another family.")
        : null;

    public static bool IsRejected(Fit fit) => fit.AndersonDarling is > Rejected and < double.PositiveInfinity;
}
