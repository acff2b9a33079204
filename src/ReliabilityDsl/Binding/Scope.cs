namespace ReliabilityDsl.Binding;

/// <summary>One definition of a top-level name.</summary>
internal sealed record Definition(int Statement, Value Value, Text.SourceSpan Span);

/// <summary>The names that an expression sees: its locals, then what earlier statements defined. Built-ins come after both.</summary>
internal sealed class Scope
{
    private readonly IReadOnlyDictionary<string, Definition> globals;
    private readonly IReadOnlyDictionary<string, Value>? replaced;
    private readonly int statement;
    private readonly Local? locals;

    /// <param name="globals">All top-level names; those from <paramref name="statement"/> on are not seen.</param>
    /// <param name="statement">The position of the statement that this is the scope of.</param>
    /// <param name="replaced">Other values for some of the names, while a constant is varied.</param>
    public Scope(IReadOnlyDictionary<string, Definition> globals, int statement, IReadOnlyDictionary<string, Value>? replaced = null)
    {
        this.globals = globals;
        this.statement = statement;
        this.replaced = replaced;
    }

    private Scope(Scope outer, Local locals)
        : this(outer.globals, outer.statement, outer.replaced) => this.locals = locals;

    public static Scope Empty { get; } = new(new Dictionary<string, Definition>(), 0);

    public IEnumerable<string> Names
    {
        get
        {
            for (var local = locals; local is not null; local = local.Outer)
                yield return local.Name;
            foreach (var (name, _) in globals.Where(entry => entry.Value.Statement < statement))
                yield return name;
        }
    }

    public Scope With(string name, Value value) => new(this, new Local(name, value, locals));

    public Value? Find(string name)
    {
        for (var local = locals; local is not null; local = local.Outer)
        {
            if (local.Name == name)
                return local.Value;
        }

        return FindDefinition(name) is { } definition ? replaced?.GetValueOrDefault(name) ?? definition.Value : null;
    }

    public Definition? FindDefinition(string name) =>
        globals.TryGetValue(name, out var definition) && definition.Statement < statement ? definition : null;

    private sealed class Local(string name, Value value, Local? outer)
    {
        public string Name { get; } = name;

        public Value Value { get; } = value;

        public Local? Outer { get; } = outer;
    }
}
