using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>A value with the place that it was written, and its name if it was passed by name.</summary>
internal readonly record struct Argument(Value Value, SourceSpan Span, ExpressionSyntax? Syntax = null, NameSyntax? Name = null);

/// <summary>A function, with any arguments that it has been given so far.</summary>
internal abstract record FunctionValue : Value
{
    public IReadOnlyList<Argument> Given { get; init; } = [];

    /// <summary>The names of its positional parameters. It runs once it has them all.</summary>
    public abstract IReadOnlyList<string> Parameters { get; }

    public override string Kind => "a function";
}

internal sealed record ClosureValue(LambdaSyntax Lambda, Scope Scope) : FunctionValue
{
    public override IReadOnlyList<string> Parameters { get; } = [.. Lambda.Parameters.Select(parameter => parameter.Name)];
}

internal sealed record BuiltinValue(Builtin Builtin) : FunctionValue
{
    public override IReadOnlyList<string> Parameters => Builtin.Parameters;
}
