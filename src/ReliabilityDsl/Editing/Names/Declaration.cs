using ReliabilityDsl.Binding;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing.Names;

internal enum NameKind { Value, Variable, Function, Parameter, Field, Result, Distribution, Analysis, Unit, Keyword }

/// <summary>A name that a script defines, with what its text alone tells of its value.</summary>
internal sealed class Declaration(SourceSpan span, string name, NameKind kind)
{
    public SourceSpan Span { get; } = span;

    public string Name { get; } = name;

    public NameKind Kind { get => field == NameKind.Value && Analysis is not null ? NameKind.Result : field; set; } = kind;

    public bool IsTopLevel { get; set; }

    /// <summary>The whole definition.</summary>
    public SourceSpan Extent { get; set; } = span;

    /// <summary>The local name that was the innermost before this one.</summary>
    public Declaration? Outer { get; set; }

    /// <summary>The parameters of one function, the fields of one record or the names of one <c>let</c>, itself among them.</summary>
    public List<Declaration> Siblings { get; set; } = [];

    public List<Declaration> Parameters { get; } = [];

    /// <summary>The fields, where its value is written as a record.</summary>
    public List<Declaration> Entries { get; } = [];

    /// <summary>What it is another name for, or a changed copy of.</summary>
    public Occurrence? Original { get; set; }

    /// <summary>The analysis, where its value is a call of one.</summary>
    public IAnalysis? Analysis { get; set; }

    /// <summary>Itself, its original, and so on.</summary>
    public IEnumerable<Declaration> Lineage
    {
        get
        {
            var seen = new HashSet<Declaration>();
            for (var each = this; each is not null && seen.Add(each); each = each.Original?.Declaration)
                yield return each;
        }
    }

    /// <summary>Itself and the local names around it, innermost first.</summary>
    public IEnumerable<Declaration> Outwards
    {
        get
        {
            for (var each = this; each is not null; each = each.Outer)
                yield return each;
        }
    }

    /// <summary>The one that is spelt so, or else one that looks so.</summary>
    public static Declaration? Among(IEnumerable<Declaration> candidates, string name) =>
        candidates.FirstOrDefault(each => each.Name == name)
        ?? candidates.FirstOrDefault(each => LookAlikes.Comparer.Equals(each.Name, name));
}
