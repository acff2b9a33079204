using ReliabilityDsl.Text;

namespace ReliabilityDsl.Diagnostics;

/// <summary>Carries an error to the statement that it stands in, where it is collected as data.</summary>
internal sealed class ScriptException(Diagnostic diagnostic) : Exception(diagnostic.Message)
{
    public Diagnostic Diagnostic { get; } = diagnostic;

    /// <inheritdoc cref="Diagnostic.WithFix"/>
    public ScriptException WithFix(SourceSpan span, string? text) => new(Diagnostic.WithFix(span, text));
}
