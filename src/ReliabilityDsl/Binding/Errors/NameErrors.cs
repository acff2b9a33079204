using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>Names that are unknown or defined twice.</summary>
internal static class NameErrors
{
    private static readonly Code UnknownName = new(
        "unknown-name",
        "The name is neither built in nor defined on an earlier line. Case matters, a name must be defined before it is used, " +
        "and a function may not call itself.");

    private static readonly Code Duplicate = new(
        "defined-twice",
        "A top-level name stands for one thing throughout a script, loaded files included. Choose another name, " +
        "or use `--set` or `sweep` to try other values of a constant.");

    private static readonly Code NoSuchField = new(
        "unknown-field",
        "A record has the fields that it was written with, and a result those that its JSON has. Those keyed by variable, such as " +
        "`designPoint`, hold only the variables that the subject depends on.");

    // What other tools and languages call things.
    private static readonly Dictionary<string, string> Elsewhere = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Gaussian"] = "Normal",
        ["Gauss"] = "Normal",
        ["Lognorm"] = "LogNormal",
        ["GumbelMax"] = "Gumbel",
        ["WeibullMin"] = "Weibull",
        ["Expon"] = "Exponential",
        ["Student"] = "StudentT",
        ["MonteCarlo"] = "mcs",
        ["mc"] = "mcs",
        ["normcdf"] = "Phi",
        ["norminv"] = "invPhi",
        ["ppf"] = "quantile",
        ["icdf"] = "quantile",
        ["std"] = "sd",
        ["stdev"] = "sd",
        ["len"] = "length",
        ["prod"] = "product",
        ["pow"] = "x^y",
        ["power"] = "x^y",
        ["inf"] = "infinity",
        ["ceiling"] = "ceil",
        ["arctan"] = "atan",
        ["arcsin"] = "asin",
        ["arccos"] = "acos",
        ["interp1"] = "interpolate(xs, ys, x)",
        ["interp"] = "interpolate(xs, ys, x)",
        ["fzero"] = "root(f, lower, upper)",
        ["fsolve"] = "root(f, lower, upper)",
        ["brentq"] = "root(f, lower, upper)",
        ["quad"] = "integrate(f, a, b)",
        ["integral"] = "integrate(f, a, b)",
        ["ode45"] = "ode(f, y0, t0, t1)",
        ["solve_ivp"] = "ode(f, y0, t0, t1)",
        ["inv"] = "`linsolve(A, b)`, for the inverse of A times b",
        ["eig"] = "eigenvalues",
        ["eigvals"] = "eigenvalues",
        ["cumsum"] = "`scan (+) 0 xs`, which starts with the 0",
        ["cumprod"] = "`scan (*) 1 xs`, which starts with the 1",
        ["sorted"] = "sort",
        ["rev"] = "reverse",
        ["flip"] = "reverse",
        ["append"] = "xs @ ys",
        ["flatten"] = "concat",
        ["sparse"] = "assemble",
        ["truss"] = "structure",
        ["frame"] = "structure",
        ["π"] = "pi",
        ["List"] = "map, filter, fold and sum, with no `List.`",
    };

    public static ScriptException Unknown(NameSyntax name, Scope scope, ScriptContext script)
    {
        var message = $"`{name.Name}` is not defined.";
        if (script.Declarations.TryGetValue(name.Name, out var declared))
        {
            return declared.Source == name.Span.Source && declared.Start < name.Span.Start
                ? UnknownName.Error(
                    name.Span, $"`{name.Name}` is used in its own definition.", "There is no recursion. Use `fold`, or a list.")
                : UnknownName.Error(
                    name.Span, $"`{name.Name}` is used before it is defined, {Place(declared, name.Span)}.", "Move its definition up.");
        }

        var known = scope.Names.ToHashSet();
        var builtin = Spelling.Mistyped(name.Name, script.Builtins.Builtins.Select(builtin => builtin.Name));
        var nearest = Spelling.Nearest(name.Name, builtin is null ? known : known.Append(builtin));
        if (nearest is not null && nearest.Equals(name.Name, StringComparison.OrdinalIgnoreCase))
            return Proposing($"Did you mean `{nearest}`? Case matters.", nearest);
        if (Product(name.Name, known) is { } product)
            return Proposing($"Is a `*` missing: `{product}`?", product);
        if (Elsewhere.TryGetValue(name.Name, out var ours))
        {
            var quoted = ours.Contains('`', StringComparison.Ordinal) ? ours : $"`{ours}`";
            return Proposing($"Here it is {quoted}.", script.Builtins.Find(ours)?.Name);
        }

        if ((Member(name.Name, scope) ?? nearest) is { } meant)
            return Proposing($"Did you mean `{meant}`?", meant);
        return Proposing(name.Name == "e" ? "For Euler's number write `exp 1`, and for a power of it `exp x`." : null, null);

        // The span of a name that stands alone in brackets takes them in, and they must stay.
        ScriptException Proposing(string? hint, string? fix) => UnknownName.Error(name.Span, message, hint)
            .WithFix(name.Span, fix is not null && name.Span.Text.StartsWith('(') ? $"({fix})" : fix);
    }

    public static bool IsUnknown(Diagnostic diagnostic) => diagnostic.Code == UnknownName.Id;

    public static ScriptException DefinedTwice(NameSyntax name, SourceSpan first) =>
        Duplicate.Error(name.Span, $"`{name.Name}` is already defined, {Place(first, name.Span)}.", "Give one of them another name.");

    public static ScriptException UnknownField(NameSyntax field, IReadOnlyList<string> known) => NoSuchField.Error(
        field.Span,
        $"There is no field `{field.Name}` here.",
        Spelling.Nearest(field.Name, known) is { } nearest ? $"Did you mean `{nearest}`?" : $"There are {Words.List(known, most: 20)}.")
        .WithFix(field.Span, Spelling.Nearest(field.Name, known));

    /// <summary>"on line 3", with the file where it is another.</summary>
    public static string Place(SourceSpan span, SourceSpan seenFrom) =>
        $"on line {Words.Count(span.Line)}{(span.Source == seenFrom.Source ? "" : $" of {span.Source?.Name}")}";

    private static string? Product(string name, HashSet<string> known) =>
        Enumerable.Range(1, Math.Min(name.Length, 100) - 1)
            .Where(cut => known.Contains(name[..cut]) && known.Contains(name[cut..]))
            .Select(cut => $"{name[..cut]} * {name[cut..]}")
            .FirstOrDefault();

    private static string? Member(string name, Scope scope)
    {
        var stem = name.TrimEnd("0123456789".ToCharArray());
        return stem.Length < name.Length && scope.Find(stem.TrimEnd('_')) is ListValue
            ? $"{stem.TrimEnd('_')}[{name[stem.Length..]}]"
            : null;
    }
}
