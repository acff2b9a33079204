using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Editing.Names;
using ReliabilityDsl.Running;
using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Editing;

/// <summary>A <see cref="Diagnostic"/> as an editor shows it.</summary>
internal sealed record ScriptProblem(
    TextRange Range, Severity Severity, string Code, string Message, string? Hint, IReadOnlyList<RelatedPlace> Related,
    IReadOnlyList<QuickFix> Fixes);

internal sealed record RelatedPlace(TextRange Range, string Text);

internal sealed record QuickFix(string Title, TextEdit Edit);

/// <summary>The errors and warnings of <c>reldsl check</c>, less those that only say what an editor cannot know.</summary>
internal static class ScriptProblems
{
    private const string PluginHint =
        "If a plug-in supplies it, all is well: the editor loads none, and does not check what depends on it.";

    public static List<ScriptProblem> Of(EditedScript script, ScriptPass pass)
    {
        var found = script.Loader.Diagnostics
            .Concat(pass.Diagnostics)
            .Concat(pass.Statements.SelectMany(statement => statement.Diagnostics))
            .Concat(script.Loader.LacksAFile ? [] : UnknownNamesInSkipped(script, pass));

        // A file that could not be loaded may define any name.
        return
        [
            .. found.Where(diagnostic => !(script.Loader.LacksAFile && NameErrors.IsUnknown(diagnostic)))
                .DistinctBy(diagnostic => (diagnostic.Span, diagnostic.Message))
                .Take(2 * Limits.Errors)
                .Select(diagnostic => Describe(script, diagnostic))
                .OrderByDescending(problem => problem.Severity)
                .ThenBy(problem => problem.Range.Start.Offset),
        ];
    }

    // The binder gives up a statement at the first value that is missing, and so never meets a misspelt name further on.
    private static IEnumerable<Diagnostic> UnknownNamesInSkipped(EditedScript script, ScriptPass pass) =>
        from statement in pass.Statements
        where statement is { IsIncomplete: true, HasErrors: false, Syntax: not BrokenSyntax }
        from use in script.Names.Within(statement.Syntax.Span)
        where use is { Role: NameRole.Use, Declaration: null, Builtin: null }
        let scope = new Scope(pass.Globals, statement.Position)
        select NameErrors.Unknown(new(use.Span, use.Name), scope, pass.Expansion.Script).Diagnostic;

    private static ScriptProblem Describe(EditedScript script, Diagnostic diagnostic)
    {
        var related = diagnostic.Labels.Where(label => script.Owns(label.Span))
            .Select(label => new RelatedPlace(script.RangeOf(label.Span), label.Text));
        var fixes = diagnostic.Fixes.Where(fix => script.Owns(fix.Span))
            .Select(fix => new QuickFix(Title(fix), new(script.RangeOf(fix.Span), fix.Text)));
        var problem = new ScriptProblem(
            script.RangeOf(diagnostic.Span), diagnostic.Severity, diagnostic.Code, diagnostic.Message, diagnostic.Hint, [.. related],
            [.. fixes]);
        return MayBeFromPlugin(script, diagnostic) ? problem with { Severity = Severity.Warning, Hint = PluginHint } : problem;
    }

    private static string Title(Replacement fix) => $"{(fix.Span.Length == 0 ? "Insert" : "Write")} `{fix.Text.Trim()}`";

    // A plug-in adds families, which have a capital and named parameters. One that is close to a known name is taken for a slip,
    // unless a comment says how the script is run.
    private static bool MayBeFromPlugin(EditedScript script, Diagnostic diagnostic)
    {
        if (!NameErrors.IsUnknown(diagnostic) || script.Names.At(diagnostic.Span) is not { Declaration: null } use)
            return false;
        var namesPlugin = script.Sources.Any(source => source.Text.Contains("--plugin", StringComparison.Ordinal));
        var isFamily = script.Names.Occurrences.Any(other =>
            (other.Role == NameRole.ArgumentName && other.Call?.Callee == use)
            || (other.Call is { Callee.Builtin.Parameters: ["family", ..], Position: 0 } && other == use));
        return isFamily && char.IsUpper(use.Name[0]) && (diagnostic.Hint is null || namesPlugin);
    }
}
