using ReliabilityDsl.Binding;
using ReliabilityDsl.Caching;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

/// <summary>A method with its settings fixed. It may be called on several problems at once.</summary>
internal delegate AnalysisResult Solver(Problem problem, RunContext context);

/// <summary>How a script calls a method. A subclass is found by its name: <c>form</c> is <c>FormAnalysis</c>.</summary>
internal abstract class Analysis : IAnalysis
{
    private static readonly ClassesByName<Analysis> Classes =
        new("ReliabilityDsl.Analyses", typeof(Analysis), type => (Analysis)Activator.CreateInstance(type)!);

    public static IReadOnlyList<Analysis> All =>
        field ??= [.. Classes.Names.Select(name => Classes.Find(name)!).OrderBy(analysis => analysis.Name, StringComparer.Ordinal)];

    public abstract string Name { get; }

    /// <summary>What its results are headed with.</summary>
    public virtual string Title => char.ToUpperInvariant(Name[0]) + Name[1..];

    public abstract string Summary { get; }

    public virtual string Example => $"{Name} g";

    public abstract IReadOnlyList<OptionInfo> Options { get; }

    public abstract IEnumerable<string> FieldNames { get; }

    /// <summary>Whether it finds a pf from the limit state alone, and so may be the <c>method</c> of another analysis.</summary>
    public virtual bool IsMethod => true;

    /// <summary>How it works when it is the <c>method</c> of another analysis.</summary>
    public virtual MethodKind Kind => MethodKind.Sampling;

    /// <summary>
    /// Whether its subject is any number or list of numbers (<see cref="Problem.Quantities"/>) rather than a limit state.
    /// </summary>
    public virtual bool TakesQuantities => false;

    public virtual bool TakesObjective => false;

    /// <summary>Whether it finds values for constants, and so may be the <c>method</c> of a sweep over others.</summary>
    public virtual bool Decides => false;

    /// <summary>The analysis that a script calls by this name, if there is one.</summary>
    public static Analysis? Named(string name) =>
        name is [>= 'a' and <= 'z' and var first, .. var rest] ? Classes.Find(char.ToUpperInvariant(first) + rest + "Analysis") : null;

    /// <summary>The built-ins of a run that knows these families.</summary>
    public static BuiltinCatalog CatalogWith(Catalogue families) => new(families, Named, () => All);

    /// <summary>
    /// Reads and checks the options, throwing a script error for a wrong one. It solves nothing: <c>reldsl check</c> calls it too.
    /// </summary>
    public abstract Solver Configure(AnalysisCall call);

    /// <summary>The solver for a call. One that was not written for evidence never meets any.</summary>
    public Solver SolverFor(AnalysisCall call) => call.HasEvidence ? ConfigureGiven(call) : Configure(call);

    /// <summary>As <see cref="Configure"/>, for problems that have <see cref="Problem.Given"/>. By default it refuses them.</summary>
    protected virtual Solver ConfigureGiven(AnalysisCall call) =>
        throw EvidenceErrors.NotTakenBy($"`{Name}`", call.Span, InsteadWithEvidence);

    /// <summary>What to use instead, for a subject with evidence.</summary>
    protected virtual string InsteadWithEvidence => "Use `solve` or `form` for pf and the importance of each variable, or `simulate`.";
}
