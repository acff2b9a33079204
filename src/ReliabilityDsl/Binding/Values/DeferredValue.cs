using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Binding;

/// <summary>
/// The objective or the requirements of a search, as written. They may hold slow analyses, and are wanted only at the values that
/// the search tries, so the call leaves them unexpanded.
/// </summary>
internal sealed record DeferredValue(ExpressionSyntax Syntax, Scope Scope) : Value
{
    public const string Objective = "objective";
    public const string Requirements = "require";

    public override string Kind => "an objective";

    /// <summary>Whether an argument of this call is deferred: that of a search, or the subject of a call whose method is one.</summary>
    public static bool Suits(Expansion expansion, IAnalysis analysis, CallSyntax call, string? name, Scope scope)
    {
        if (analysis.TakesObjective)
            return name is null or Objective or Requirements;
        return name is null && call.Arguments.Any(argument => argument.Name?.Name == "method" && IsSearch(argument.Value));

        bool IsSearch(ExpressionSyntax method) => (method is CallSyntax partial ? partial.Function : method) is NameSyntax function
            && (scope.Find(function.Name) is { } own ? (own as BuiltinValue)?.Builtin : expansion.Script.Builtins.Find(function.Name))
                is { Analysis.TakesObjective: true };
    }

    /// <summary>The argument, expanded if it was deferred.</summary>
    public static Argument Expand(Expansion expansion, Argument argument) =>
        argument.Value is DeferredValue deferred ? expansion.Evaluate(deferred.Syntax, deferred.Scope) : argument;
}
