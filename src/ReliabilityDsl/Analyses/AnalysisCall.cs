using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Optimisation;
using ReliabilityDsl.Methods.Variance;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Analyses;

/// <summary>
/// The options of one call. A reader gives null for an option that was left out, and throws a script error for a wrong one.
/// </summary>
internal abstract class AnalysisCall
{
    /// <summary>The whole call.</summary>
    public abstract SourceSpan Span { get; }

    /// <summary>Opens a stream for the draws of a simulation, if the run wants them.</summary>
    public abstract Func<Stream>? OpenDraws { get; }

    /// <summary>The run's seed if it has one, else the call's <c>seed</c>, else the default.</summary>
    public abstract long Seed { get; }

    /// <summary>Whether the subject is conditional on evidence.</summary>
    public abstract bool HasEvidence { get; }

    public abstract bool Has(string option);

    /// <summary>The option's value in the script, or the whole call if it was left out.</summary>
    public abstract SourceSpan SpanOf(string option);

    /// <summary>A plain number strictly between the bounds.</summary>
    public abstract double? Number(string option, double above = double.NegativeInfinity, double below = double.PositiveInfinity);

    /// <summary>A whole number, bounds included.</summary>
    public abstract long? Count(string option, long least = 1, long most = 1_000_000_000_000_000);

    /// <summary>True or false.</summary>
    public abstract bool? Flag(string option);

    /// <summary>One of the given strings.</summary>
    public abstract string? Choice(string option, params string[] choices);

    /// <summary>A number of the dimension of <paramref name="unit"/>, in SI. A bare number is taken to be in that unit.</summary>
    public abstract double? Measure(string option, Unit unit);

    /// <summary>A list of such numbers.</summary>
    public abstract IReadOnlyList<double>? Measures(string option, Unit unit);

    /// <summary>The top-level constant that <c>vary</c> names. It must be there.</summary>
    public abstract VariedConstant Constant(string option);

    /// <summary>The top-level constants that <c>to</c> names, one or a list; none if it was left out.</summary>
    public abstract IReadOnlyList<VariedConstant> Constants(string option);

    /// <summary>A measure for each constant: the option is a list of them, or one for all.</summary>
    public abstract IReadOnlyList<double>? MeasureOfEach(string option, IReadOnlyList<VariedConstant> constants);

    /// <summary>
    /// A list of measures for each constant, or null for one that has none. The option is a list of lists, a list of
    /// (constant, list) pairs, or for a single constant just its list.
    /// </summary>
    public abstract IReadOnlyList<IReadOnlyList<double>?> MeasuresOfEach(string option, IReadOnlyList<VariedConstant> constants);

    /// <summary>The objective and the requirements of a search, at any values of these constants.</summary>
    public abstract GoalReader Goal(IReadOnlyList<VariedConstant> constants);

    /// <summary>A list of (variable, plain number) pairs; none if it was left out. A list of variables may stand for a variable.</summary>
    public abstract IReadOnlyList<(RandomVariable Variable, double Number)> VariablePairs(string option);

    /// <summary>Named groups of variables; none if it was left out.</summary>
    public abstract IReadOnlyList<InputGroup> Groups(string option);

    /// <summary>Another analysis, with or without options of its own: <c>method = sorm</c>, <c>method = mcs(samples = 1e5)</c>.</summary>
    public abstract (Analysis Analysis, Solver Solver) Method(string option, string fallback, bool mayDecide = false);

    /// <summary>What <see cref="Method"/> gave, ready to run at values of these constants. Wrong values throw a script error.</summary>
    public abstract Func<IReadOnlyList<double>, Func<RunContext, AnalysisResult>> MethodAt(
        string option, IReadOnlyList<VariedConstant> constants, Analysis method, Solver solver);

    /// <summary>The subject at values of these constants. Wrong values throw a script error.</summary>
    public abstract Problem SubjectAt(IReadOnlyList<VariedConstant> constants, IReadOnlyList<double> values);

    /// <summary>
    /// The subject with these constants left open, each as an <see cref="OpenConstant"/> with a typical value. Null where binding
    /// needs their values, as for the length of a list.
    /// </summary>
    public abstract Problem? SubjectOver(IReadOnlyList<VariedConstant> constants, IReadOnlyList<double> typical);
}

/// <summary>A top-level constant, and the subject's problem as it would be at another value of it.</summary>
/// <param name="Name">Its name in the script.</param>
/// <param name="Value">Its value in the script, in SI.</param>
/// <param name="Unit">The unit that it was written in.</param>
/// <param name="At">
/// The problem at a value in SI, with all that depends on the constant following it. Any thread may call it. It throws a script error
/// where the value makes the script wrong (a negative sd, say). Problems of one shape share their compiled delegates.
/// </param>
internal sealed record VariedConstant(string Name, double Value, Unit Unit, Func<double, Problem> At);
