using ReliabilityDsl.Distributions;

namespace ReliabilityDsl.Binding;

/// <summary>A name that every script knows, with what the help and the reference say of it.</summary>
/// <param name="Name">As a script spells it.</param>
/// <param name="Parameters">Its positional parameters, which may be passed by name too. It runs once it has them all.</param>
/// <param name="Summary">A sentence or two.</param>
/// <param name="Body">What a call expands to.</param>
internal sealed record Builtin(string Name, IReadOnlyList<string> Parameters, string Summary, Func<Invocation, Value> Body)
{
    private readonly string? signature;

    /// <summary>The heading that it stands under in the help.</summary>
    public string Group { get; init; } = "";

    /// <summary>The further arguments that it takes by name only.</summary>
    public IReadOnlyList<string> Options { get; init; } = [];

    /// <summary>Whether the body is given any number of positional arguments past the parameters.</summary>
    public bool IsVariadic { get; init; }

    /// <summary>Whether it may return a function, to which surplus arguments then go.</summary>
    public bool MayReturnFunction { get; init; }

    /// <summary>Whether it is a number such as <c>pi</c> rather than a function.</summary>
    public bool IsConstant { get; init; }

    /// <summary>Whether a variadic function takes these arguments for a partial application.</summary>
    public Func<IReadOnlyList<Argument>, bool>? WaitsForMore { get; init; }

    /// <summary>The family, where this makes distributions of one.</summary>
    public DistributionFamily? Family { get; init; }

    /// <summary>The analysis, where this calls one.</summary>
    public IAnalysis? Analysis { get; init; }

    /// <summary>The random function, where this reads one.</summary>
    public Model.RandomVariable? RandomFunction { get; init; }

    /// <summary>How it is called.</summary>
    public string Signature
    {
        get => signature ?? Family?.Usage
            ?? (IsConstant ? Name : $"{Name}({string.Join(", ", Parameters.Concat(Options.Select(option => option + " = …")))})");
        init => signature = value;
    }

    /// <summary>Whether it takes an option. A family takes any, and itself says which sets are valid.</summary>
    public bool Takes(string option) => Family is not null || Options.Contains(option);

    public Value ToValue(Expansion expansion) =>
        IsConstant ? Body(new Invocation(expansion, this, [], [], default)) : new BuiltinValue(this);
}

/// <summary>A group of built-ins. Each is listed in <see cref="BuiltinCatalog"/>.</summary>
internal interface IBuiltinSource
{
    /// <summary>The heading in the help.</summary>
    string Group { get; }

    IEnumerable<Builtin> Builtins { get; }
}
