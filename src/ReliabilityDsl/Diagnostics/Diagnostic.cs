using System.Globalization;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Diagnostics;

/// <summary>How serious a <see cref="Diagnostic"/> is.</summary>
public enum Severity
{
    /// <summary>The script runs, but may not mean what was intended.</summary>
    Warning,

    /// <summary>The script cannot run.</summary>
    Error,
}

/// <summary>Something wrong or doubtful in a script, with its place.</summary>
public sealed class Diagnostic
{
    internal Diagnostic(Severity severity, string code, SourceSpan span, string message, string? hint, IReadOnlyList<Label> labels)
    {
        Severity = severity;
        Code = code;
        Span = span;
        Message = message;
        Hint = hint;
        Labels = labels;
    }

    /// <summary>Whether the script can still run.</summary>
    public Severity Severity { get; }

    /// <summary>A stable name for this kind of fault, such as <c>unknown-name</c>.</summary>
    public string Code { get; }

    /// <summary>The cause, in a sentence.</summary>
    public string Message { get; }

    /// <summary>What to write instead, where that is known.</summary>
    public string? Hint { get; }

    /// <summary>The script's name, or null for a fault that has no place in a script.</summary>
    public string? File => Span.Source?.Name;

    /// <summary>The line, from 1; 0 when there is no place.</summary>
    public int Line => Span.Line;

    /// <summary>The column, from 1; 0 when there is no place.</summary>
    public int Column => Span.Column;

    internal SourceSpan Span { get; }

    internal IReadOnlyList<Label> Labels { get; }

    /// <summary>What the hint proposes, as edits of which an editor may apply one.</summary>
    internal IReadOnlyList<Replacement> Fixes { get; private init; } = [];

    /// <summary>The same with one more fix, unless <paramref name="text"/> is null.</summary>
    internal Diagnostic WithFix(SourceSpan span, string? text) =>
        text is null ? this : new(Severity, Code, Span, Message, Hint, Labels) { Fixes = [.. Fixes, new(span, text)] };

    /// <summary>The diagnostic on one line, as compilers print it.</summary>
    public override string ToString()
    {
        var place = File is null ? "" : string.Create(CultureInfo.InvariantCulture, $"{File}:{Line}:{Column}: ");
        return $"{place}{(Severity == Severity.Error ? "error" : "warning")} {Code}: {Message}{(Hint is null ? "" : " " + Hint)}";
    }
}

/// <summary>A further place that a diagnostic marks, with a few words beside it.</summary>
internal sealed record Label(SourceSpan Span, string Text);

/// <summary>Text to write in place of a span.</summary>
internal sealed record Replacement(SourceSpan Span, string Text);
