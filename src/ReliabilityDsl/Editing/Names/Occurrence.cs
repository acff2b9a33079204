using ReliabilityDsl.Binding;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing.Names;

internal enum NameRole
{
    /// <summary>After <c>let</c>, <c>fun</c> or <c>for</c>.</summary>
    Definition,

    Use,

    /// <summary>The <c>mean</c> of <c>Normal(mean = 3, …)</c>.</summary>
    ArgumentName,

    /// <summary>The <c>b</c> of <c>{ b = 2 }</c>.</summary>
    Entry,

    /// <summary>After a dot.</summary>
    Field,

    /// <summary>A word such as <c>print</c> or <c>with</c>, where it is no name.</summary>
    Keyword,

    /// <summary>A string, which is no name but may stand in a call or name a file.</summary>
    Quoted,
}

/// <summary>One place where a name is written, and what it means there.</summary>
internal sealed class Occurrence(SourceSpan span, string name, NameRole role)
{
    public SourceSpan Span { get; } = span;

    public string Name { get; } = name;

    public NameRole Role { get; } = role;

    public Declaration? Declaration { get; set; }

    public Builtin? Builtin { get; set; }

    /// <summary>Whether it is a field that an analysis gives.</summary>
    public bool IsResultField { get; set; }

    /// <summary>The innermost local name that is seen here. It leads to the others.</summary>
    public Declaration? Locals { get; init; }

    /// <summary>The innermost call that it is an argument of, or a part of one.</summary>
    public CallSite? Call { get; init; }

    /// <summary>Whether the name of an argument or of an entry could stand here.</summary>
    public bool StartsItem { get; init; }

    /// <summary>Whether it stands just after <c>|&gt;</c>.</summary>
    public bool FollowsPipe { get; init; }

    /// <summary>The name just before the dot of a field; for a place in <c>{ a with … }</c>, that a.</summary>
    public Occurrence? Target { get; init; }

    /// <summary>All that stands before the dot of a field.</summary>
    public SourceSpan TargetSpan { get; init; }
}

/// <param name="Callee">The function's name.</param>
/// <param name="Position">How many arguments without a name stand before this one.</param>
/// <param name="Outer">The call around this one.</param>
internal sealed record CallSite(Occurrence Callee, int Position, CallSite? Outer)
{
    /// <summary>The name of this argument, if it has one.</summary>
    public string? Argument { get; init; }

    /// <summary>The names of all the call's arguments.</summary>
    public List<string> Named { get; init; } = [];
}
