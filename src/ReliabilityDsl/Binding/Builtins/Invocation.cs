using ReliabilityDsl.Files;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Binding;

/// <summary>One call of a built-in. <see cref="Expect"/> reads its arguments.</summary>
internal sealed record Invocation(
    Expansion Expansion, Builtin Builtin, IReadOnlyList<Argument> Arguments, Dictionary<string, Argument>? Options, SourceSpan Span)
{
    /// <summary>The arguments that are given by name only. Most calls have none, and never make the table.</summary>
    public Dictionary<string, Argument> Options { get => field ??= []; init; } = Options;

    public GraphBuilder Graph => Expansion.Graph;

    public Argument this[int position] => Arguments[position];

    public Argument? Option(string name) => Options.TryGetValue(name, out var argument) ? argument : null;

    public Argument Required(string name) => Option(name) ?? throw CallErrors.Missing(this, name);

    /// <summary>Applies a function that the script passed.</summary>
    public Argument Apply(Argument function, params Argument[] arguments) =>
        new(Calls.Apply(Expansion, function, arguments, function.Span), function.Span);

    /// <summary>The bytes of the file that a string names, relative to the script that wrote it. The run records the file.</summary>
    public FileRead ReadFile(Argument path, long mostBytes) =>
        Expansion.Script.Files.Read(path.AsString(), path.Span, mostBytes, Expansion.Statement.Files, Expansion.Script.Cancellation);
}
