using System.Globalization;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Binding;

/// <summary>Unknown units, and dimensions that do not fit.</summary>
internal static class UnitErrors
{
    private static readonly Code UnknownUnit = new(
        "unknown-unit", "The name between the angle brackets is no unit. Case matters: MPa, kN, mm. The page on units lists them all.");

    private static readonly Code Dimensions = new(
        "unit-mismatch",
        "Quantities that are added, compared or used as parameters of one distribution must have one dimension; their units may differ. " +
        "Functions such as ln and exp take plain numbers. Divide by one of a unit, as in `fc / 1<MPa>`, to get the plain number " +
        "that an empirical formula expects, and multiply the result by its unit.");

    public static bool IsMismatch(ScriptException error) => error.Diagnostic.Code == Dimensions.Id;

    public static ScriptException Unknown(UnitFactorSyntax unit)
    {
        return unit.Name switch
        {
            "ton" or "tons" => Proposing("Write `tonne` for 1000 kg or `tf` for its weight; a US ton is `2<kip>`.", "tonne", "tf"),
            "lbs" => Proposing("Write `lbf` for a force, `lb` for a mass.", "lbf", "lb"),
            "C" or "F" => Proposing($"A temperature difference is in `K` or `deg{unit.Name}`.", $"deg{unit.Name}"),
            [.. var stem, var power] when char.IsAsciiDigit(power) && UnitCatalog.Find(stem) is not null =>
                Proposing($"Write `{stem}^{power}`.", $"{stem}^{power}"),
            _ when Spelling.Nearest(unit.Name, UnitCatalog.Names) is { } nearest => Proposing($"Did you mean `{nearest}`?", nearest),
            _ => Proposing(null),
        };

        ScriptException Proposing(string? hint, params string[] fixes) =>
            fixes.Aggregate(
                UnknownUnit.Error(unit.Span, $"`{unit.Name}` is not a unit.", hint), (error, fix) => error.WithFix(unit.Span, fix));
    }

    public static ScriptException Mismatch(Expansion expansion, Argument left, Argument right, string verb)
    {
        var a = left.AsNumber();
        var b = right.AsNumber();
        return Mismatch(left.Span, expansion.UnitOf(a), right.Span, expansion.UnitOf(b), verb);
    }

    public static ScriptException Mismatch(SourceSpan left, Unit a, SourceSpan right, Unit b, string verb)
    {
        var first = a.Dimension.InWords();
        var second = b.Dimension.InWords();
        var message = left == right
            ? $"`{left.Excerpt}` holds {first} and {second}, which cannot be {verb}."
            : $"`{left.Excerpt}` is {first} and `{right.Excerpt}` is {second}, so they cannot be {verb}.";
        var hint = a.Dimension.IsPlain && !IsFractional(b.Dimension) ? GiveUnit(left, b)
            : b.Dimension.IsPlain && !IsFractional(a.Dimension) ? GiveUnit(right, a)
            : Remedy(a.Dimension, b.Dimension);
        return Dimensions.Error(left, message, hint, new(left, first), new(right, second))
            .WithFix(left, a.Dimension.IsPlain ? NumberIn(left, b) : null)
            .WithFix(right, b.Dimension.IsPlain ? NumberIn(right, a) : null);
    }

    public static ScriptException Expected(Argument found, Unit needed, string purpose)
    {
        var dimension = found.AsNumber().Dimension;
        return Dimensions.Error(
            found.Span,
            $"`{found.Span.Excerpt}` is {dimension.InWords()}, but {purpose} must be {needed.Dimension.InWords()}.",
            dimension.IsPlain ? GiveUnit(found.Span, needed) : Remedy(dimension, needed.Dimension))
            .WithFix(found.Span, dimension.IsPlain ? NumberIn(found.Span, needed) : null);
    }

    public static ScriptException NotPlain(Argument found, Dimension dimension, Unit unit, string purpose) => Dimensions.Error(
        found.Span,
        $"A plain number is needed for {purpose}, but `{found.Span.Excerpt}` is {dimension.InWords()}.",
        $"Divide it by the unit that the formula expects, as in `{Bracketed(found.Span)} / 1<{unit.Symbol}>`.");

    private static string Bracketed(SourceSpan span) =>
        span.Excerpt.Contains(' ', StringComparison.Ordinal) ? $"({span.Excerpt})" : span.Excerpt;

    // Null unless the span is one bare number.
    private static string? NumberIn(SourceSpan plain, Unit unit) =>
        plain.Text is [>= '0' and <= '9', ..] && !IsFractional(unit.Dimension)
            && double.TryParse(plain.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            ? $"{plain.Text}<{unit.Symbol}>"
            : null;

    private static string GiveUnit(SourceSpan plain, Unit unit) =>
        plain.Text.EndsWith('%') ? "A percentage is a plain number. Multiply it by what it is a part of; for a scatter, write `cov = …`."
        : plain.Length > 0 && char.IsAsciiDigit(plain.Text[0]) && !plain.Excerpt.Contains(' ', StringComparison.Ordinal)
            ? $"Give the number its unit, as in `{plain.Excerpt}<{unit.Symbol}>`."
            : $"Give `{plain.Excerpt}` a unit where it is defined, or write `{Bracketed(plain)} * 1<{unit.Symbol}>`.";

    private static bool IsFractional(Dimension dimension) => !double.IsInteger(dimension.Length) || !double.IsInteger(dimension.Mass);

    private static string Remedy(Dimension a, Dimension b)
    {
        var ratio = a / b;
        var gravity = new Dimension(1, 0, -2);
        if (IsFractional(ratio))
        {
            return "An empirical formula holds in set units only. Divide by the unit that it expects and give the result its own: " +
                "0.17·√f'c in MPa is `0.17<MPa> * sqrt(fc / 1<MPa>)`.";
        }

        return ratio == gravity || ratio == gravity.Power(-1)
            ? "A weight is a mass times `9.80665<m/s^2>`. `lb` and `kg` are masses; `lbf` and `kgf` are forces."
            : $"They differ by a factor that is {(ratio.Length + ratio.Mass < 0 ? b / a : ratio).InWords()}.";
    }
}
