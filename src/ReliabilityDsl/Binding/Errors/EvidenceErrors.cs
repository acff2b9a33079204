using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>The ways in which evidence can be stated wrongly, or meet an analysis that cannot weigh it.</summary>
internal static class EvidenceErrors
{
    private static readonly Code Invalid = new(
        "invalid-evidence",
        "`given` takes a list of conditions that are known to hold, such as `R > 900`, and of `observed(values, distribution)`. A " +
        "continuous quantity never equals a value exactly, so a measurement is stated with its scatter: `observed(33, Normal(Fc, 3))`.");

    private static readonly Code Unsupported = new(
        "evidence-not-supported",
        "This analysis cannot be made conditional on evidence, and to run it without would answer another question. `solve`, `form`, " +
        "`simulate` and the sampling methods take evidence, as do `design` and `sweep` with any of them.");

    public static ScriptException NoEvidence(Argument item) => Invalid.Error(
        item.Span,
        $"Evidence is a condition or an `observed(…)`, but `{item.Span.Excerpt}` is {item.Value.Kind}.",
        item.Value is NumberValue { Node.IsConstant: false }
            ? $"If it is known not to have failed, write `{item.Span.Excerpt} >= 0`. The subject comes last: `g |> given […]`."
            : null);

    public static ScriptException NoSubject(Argument subject) => Invalid.Error(
        subject.Span,
        $"`given` needs the subject of an analysis, but this is {subject.Value.Kind}.",
        "Put it between the two: `g |> given […] |> solve`.");

    public static ScriptException Equality(Argument item) => Invalid.Error(
        item.Span,
        "A continuous quantity has no chance of being exactly equal to a value, so this cannot be a condition.",
        "State a measurement with its scatter, however small: `observed(33, Normal(X, 0.1))`.");

    public static ScriptException NoDistribution(Argument found) => Invalid.Error(
        found.Span,
        $"`observed` needs the distribution that the values were drawn from, but `{found.Span.Excerpt}` is {found.Value.Kind}.",
        found.Value is NumberValue ? $"For measurements of it, state their scatter: `Normal({found.Span.Excerpt}, sd)`." : null);

    public static ScriptException Unpaired(SourceSpan span, int values, int laws) => Invalid.Error(
        span,
        $"`observed` has {Words.Count(values, "value")} and {Words.Count(laws, "distribution")}.",
        "Give one for all, or one for each.");

    public static ScriptException OfExternalModel(Argument distribution) => Unsupported.Error(
        distribution.Span,
        "Weighing an observation takes many thousands of evaluations, which is too many for an external model.",
        "State it as a condition, such as `abs(model + E - value) < tolerance`, or put a formula fitted to the model in its place.");

    public static ScriptException NotTakenBy(string analysis, SourceSpan span, string hint) =>
        Unsupported.Error(span, $"{analysis} cannot take evidence into account.", hint);
}
