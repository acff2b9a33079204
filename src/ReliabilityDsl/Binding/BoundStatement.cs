using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Files;
using ReliabilityDsl.Model;
using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Binding;

/// <summary>All that binding one top-level statement gave. It is kept, so that a later pass binds again only what has changed.</summary>
internal sealed class BoundStatement(StatementSyntax syntax, int position)
{
    private HashSet<string>? mentions;

    public StatementSyntax Syntax { get; } = syntax;

    public int Position { get; } = position;

    public List<(NameSyntax Name, Value Value)> Definitions { get; } = [];

    public List<RandomVariable> Variables { get; } = [];

    public List<Link> Links { get; } = [];

    /// <summary>Results, check outcomes and printed lines.</summary>
    public List<object> Output { get; } = [];

    public List<Diagnostic> Diagnostics { get; } = [];

    public List<FileRead> Files { get; } = [];

    public List<IRunNote> Notes { get; } = [];

    /// <summary>What each analysis that it called gave.</summary>
    public List<ResultValue> Analyses { get; } = [];

    /// <summary>Whether it was given up, for an error or for want of a value.</summary>
    public bool IsIncomplete { get; set; }

    /// <summary>Whether it needs a run of an external model, and so is bound again when the analyses are solved.</summary>
    public bool StartsProgram { get; set; }

    public bool HasErrors => Diagnostics.Exists(diagnostic => diagnostic.Severity == Severity.Error);

    public bool StatesDependence => Syntax is CorrelationSyntax or CopulaSyntax;

    /// <summary>Every name that stands in it.</summary>
    public IReadOnlySet<string> Mentions => mentions ??= SyntaxNames.Mentioned(Syntax);
}
