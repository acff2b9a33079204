using System.Reflection;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Diagnostics;

/// <summary>A kind of error or warning: its stable name, and what <c>reldsl help</c> says of it.</summary>
/// <remarks>Each is a static field beside the one method that words its message.</remarks>
internal sealed record Code(string Id, string Explanation)
{
    /// <summary>Every code that the library declares.</summary>
    public static IReadOnlyList<Code> All => DeclaredIn(typeof(Code).Assembly);

    public static IReadOnlyList<Code> DeclaredIn(Assembly assembly) =>
    [
        .. assembly.GetTypes()
            .Where(type => !type.ContainsGenericParameters)
            .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(member => member.FieldType == typeof(Code))
            .Select(member => (Code)member.GetValue(null)!)
            .OrderBy(code => code.Id, StringComparer.Ordinal),
    ];

    /// <summary>An error in the script. Throw it: the statement that it stands in is given up, and the next is tried.</summary>
    public ScriptException Error(SourceSpan span, string message, string? hint = null, params Label[] labels) =>
        new(new Diagnostic(Severity.Error, Id, span, message, hint, labels));

    /// <summary>A doubt about the script that does not stop it.</summary>
    public Diagnostic Caution(SourceSpan span, string message, string? hint = null) => new(Severity.Warning, Id, span, message, hint, []);

    /// <summary>A doubt about one result.</summary>
    public ResultWarning Warning(string message) => new(Id, message);
}
