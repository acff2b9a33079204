namespace ReliabilityDsl.Binding;

/// <summary>One definition of a top-level name.</summary>
internal sealed record Definition(int Statement, Value Value, Text.SourceSpan Span);

/// <summary>The names that an expression sees: its locals, then what earlier statements defined. Built-ins come after both.</summary>
internal sealed class Scope
{
    private readonly TopLevel top;

    // The innermost local, and the scope that it was added to. Null where there are no locals.
    private readonly string? name;
    private readonly Value? value;
    private readonly Scope? outer;

    /// <param name="globals">All top-level names; those from <paramref name="statement"/> on are not seen.</param>
    /// <param name="statement">The position of the statement that this is the scope of.</param>
    /// <param name="replaced">Other values for some of the names, while a constant is varied.</param>
    public Scope(IReadOnlyDictionary<string, Definition> globals, int statement, IReadOnlyDictionary<string, Value>? replaced = null) =>
        top = new TopLevel(globals, statement, replaced);

    private Scope(Scope outer, string name, Value value)
    {
        top = outer.top;
        this.outer = outer;
        this.name = name;
        this.value = value;
    }

    public static Scope Empty { get; } = new(new Dictionary<string, Definition>(), 0);

    public IEnumerable<string> Names
    {
        get
        {
            for (var scope = this; scope.outer is not null; scope = scope.outer)
                yield return scope.name!;
            foreach (var (global, _) in top.Globals.Where(entry => entry.Value.Statement < top.Statement))
                yield return global;
        }
    }

    public Scope With(string name, Value value) => new(this, name, value);

    public Value? Find(string name)
    {
        for (var scope = this; scope.outer is not null; scope = scope.outer)
        {
            if (scope.name == name)
                return scope.value;
        }

        return FindDefinition(name) is { } definition ? top.Replaced?.GetValueOrDefault(name) ?? definition.Value : null;
    }

    public Definition? FindDefinition(string name) =>
        top.Globals.TryGetValue(name, out var definition) && definition.Statement < top.Statement ? definition : null;

    private sealed record TopLevel(
        IReadOnlyDictionary<string, Definition> Globals, int Statement, IReadOnlyDictionary<string, Value>? Replaced);
}
