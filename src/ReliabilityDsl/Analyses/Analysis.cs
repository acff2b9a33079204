using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

/// <summary>A method with its settings fixed. It may be called on several problems at once.</summary>
internal delegate AnalysisResult Solver(Problem problem, RunContext context);

/// <summary>A named option of an analysis, as the help shows it.</summary>
internal sealed record OptionInfo(string Name, string Meaning);

/// <summary>How a script calls a method. Each subclass is found by reflection, so adding one needs no other change.</summary>
internal abstract class Analysis
{
    public static IReadOnlyList<Analysis> All { get; } =
    [
        .. typeof(Analysis).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Analysis)) && !type.IsAbstract)
            .Select(type => (Analysis)Activator.CreateInstance(type)!)
            .OrderBy(analysis => analysis.Name, StringComparer.Ordinal),
    ];

    /// <summary>As a script spells it.</summary>
    public abstract string Name { get; }

    /// <summary>One or two sentences for the help.</summary>
    public abstract string Summary { get; }

    /// <summary>A call on a limit state g, for the help.</summary>
    public virtual string Example => $"{Name} g";

    /// <summary>The options that it takes; the binder refuses any other.</summary>
    public abstract IReadOnlyList<OptionInfo> Options { get; }

    /// <summary>
    /// The fields that its results can have beside the common ones, so that <c>r.field</c> is checked before anything runs.
    /// </summary>
    public abstract IEnumerable<string> FieldNames { get; }

    /// <summary>Whether it finds a pf from the limit state alone, and so may be the <c>method</c> of another analysis.</summary>
    public virtual bool IsMethod => true;

    /// <summary>How it works when it is the <c>method</c> of another analysis.</summary>
    public virtual MethodKind Kind => MethodKind.Sampling;

    /// <summary>
    /// Whether its subject is any number or list of numbers (<see cref="Problem.Quantities"/>) rather than a limit state.
    /// </summary>
    public virtual bool TakesQuantities => false;

    /// <summary>
    /// Reads and checks the options, throwing a script error for a wrong one. It solves nothing: <c>reldsl check</c> calls it too.
    /// </summary>
    public abstract Solver Configure(AnalysisCall call);
}
