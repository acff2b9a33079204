using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Model.Processes;

/// <summary>The ways in which a random function can be declared or read wrongly.</summary>
internal static class ProcessErrors
{
    private static readonly Code Declaration = new(
        "invalid-random-function",
        "`Field`, `Renewed` or `Pulses` lacks an option that it needs, has two that exclude each other, or has one outside its range. " +
        "A correlation function must be 1 at 0 and positive semidefinite, or no field has it.");

    private static readonly Code Position = new(
        "invalid-position",
        "A random function is read at constant positions, or within `lifetime` at the time itself. The joint distribution of its " +
        "values could not be built for this way of reading it, and the hint says what to write instead.");

    public static ScriptException Wrong(SourceSpan span, string message, string? hint = null) => Declaration.Error(span, message, hint);

    public static ScriptException Misread(SourceSpan span, string message, string? hint = null) => Position.Error(span, message, hint);

    public static ScriptException NoCorrelation(SourceSpan span, string where) => Wrong(
        span,
        $"This correlation function is not positive semidefinite {where}, so no field has it.",
        "The named ones are valid in any number of coordinates.");

    public static ScriptException NotConstant(SourceSpan span, string function, string why) => Misread(
        span,
        $"`{function}` is read at a position that {why}.",
        $"Read it on a grid that is fine beside its correlation length, and use `interpolate(xs, [for x in xs -> {function} x], x)`.");

    public static ScriptException TooLarge(RandomVariable field, int positions) => Misread(
        field.Span,
        $"`{field.Name}` is read at {Words.Count(positions)} positions, which is more than can be expanded accurately for its correlation.",
        "Take fewer positions: a few to each correlation length are enough for an average.");

    public static ScriptException LostInRounding(RandomVariable field, SourceSpan difference) => Misread(
        difference == default ? field.Span : difference,
        $"This takes a difference between values of `{field.Name}` that are so near that rounding would swamp it.",
        "Take the positions farther apart.");
}
