namespace ReliabilityDsl.Diagnostics;

/// <summary>Carries an error to the statement that it stands in, where it is collected as data.</summary>
internal sealed class ScriptException(Diagnostic diagnostic) : Exception(diagnostic.Message)
{
    public Diagnostic Diagnostic { get; } = diagnostic;
}
