using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Execution;
using ReliabilityDsl.External;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Running;

/// <summary>A walk down the statements that binds some of them. The kinds of pass differ in which, and in what an analysis does.</summary>
internal abstract class Pass
{
    protected Pass(ScriptContext script, RunOptions options, IReadOnlyList<RunTally> tallies)
    {
        Options = options;
        Expansion = new Expansion(script, (analysis, call) => Analyse((Analysis)analysis, call)) { Tallies = tallies };
    }

    public RunOptions Options { get; }

    public Expansion Expansion { get; }

    public abstract IReadOnlyDictionary<string, Definition> Globals { get; }

    /// <summary>The values that top-level names have in this pass, where they are not those of <see cref="Globals"/>.</summary>
    public abstract IReadOnlyDictionary<string, Value>? Replaced { get; }

    /// <summary>The constants that are held at another value than the script's.</summary>
    public abstract IReadOnlyList<string> Varied { get; }

    /// <summary>A statement above the one being bound, as it is in this pass.</summary>
    public abstract BoundStatement StatementAt(int position);

    /// <summary>The dependences that are stated above the statement being bound.</summary>
    public abstract IReadOnlyList<Link> Links();

    protected abstract Value Analyse(Analysis analysis, Invocation call);

    protected virtual RunContext Context() => Options.NewContext(Expansion.Script.Cancellation);

    protected virtual Problem ProblemOf(IReadOnlyList<Quantity> quantities) =>
        Expansion.Tallies.Aggregate(
            new Problem(quantities, Links(), cancellation: Expansion.Script.Cancellation), (problem, tally) => tally.Watch(problem));

    /// <summary>
    /// Binds a statement. An error leaves this as an exception, and what was bound so far stays in <see cref="Expansion.Statement"/>.
    /// </summary>
    protected BoundStatement Bind(StatementSyntax syntax, int position)
    {
        Expansion.Statement = new BoundStatement(syntax, position);
        StatementBinder.Bind(Expansion, new Scope(Globals, position, Replaced));
        return Expansion.Statement;
    }

    /// <summary>Checks a call's subject and options and, if asked, solves it.</summary>
    protected ResultValue Call(Analysis analysis, Invocation call, bool solve)
    {
        var statement = Expansion.Statement;
        var ordinal = statement.Analyses.Count;
        statement.Analyses.Add(new ResultValue(analysis, null));
        var quantities = Subject(analysis, call);
        var evidence = (call[0].Value as GivenValue)?.Evidence;
        var tally = new RunTally(analysis.Name);
        var options = new BoundOptions(call, Options, new Variation(this, statement, ordinal, tally), evidence is not null);
        var solver = SolverFor(analysis, options, tally);
        var value = new ResultValue(analysis, null)
        {
            Varied = options.Varied is { } varied ? (varied.Name, varied.Unit) : null,
            VariedNames = options.VariedNames,
            HasEvidence = evidence is not null,
        };
        if (solve)
        {
            Expansion.Script.Cancellation.ThrowIfCancellationRequested();
            var problem = ProblemOf(quantities);
            var result = solver(problem, Context()) with { Problem = problem, Span = call.Span };
            if (evidence is not null && result.Weight is null)
                result = result with { Weight = new(double.NaN, double.NaN, evidence.DensityUnit) };
            result = result with { RandomFields = FieldSummary.Of(result) };
            value = value with { Result = ResultReview.WithCautions(result) };
        }

        return statement.Analyses[ordinal] = value;
    }

    /// <summary>The analysis with its options read, and its runs of external models counted.</summary>
    protected virtual Solver SolverFor(Analysis analysis, AnalysisCall options, RunTally tally)
    {
        var solver = analysis.SolverFor(options);
        return Expansion.Script.HasExternalModels ? (problem, context) => tally.AddTo(solver(tally.Watch(problem), context)) : solver;
    }

    protected static IReadOnlyList<Quantity> Subject(Analysis analysis, Invocation call)
    {
        if (call[0].Value is GivenValue given)
        {
            var plain = Subject(analysis, call with { Arguments = [given.Subject] });
            return [.. plain.Select(quantity => quantity with { Given = given.Evidence })];
        }

        // An objective is read at the values that a search tries. Here it has only its name.
        if (call[0].Value is DeferredValue)
            return [new Quantity(call.Graph.Constant(0), call[0].Span.Excerpt, Units.Unit.None)];
        if (TimeSubject.Of(call) is var (atTime, time))
        {
            return analysis is LifetimeAnalysis or DesignAnalysis or SweepAnalysis
                ? [Describe(atTime, atTime.AsMargin(), null) with { Time = time }]
                : throw OptionErrors.Wrong(call.Span, "Only `design` and `sweep` take `lifetime` as their method.");
        }

        if (!analysis.TakesQuantities)
            return [Describe(call[0], call[0].AsMargin(), null)];
        var items = call[0].AsOneOrMore();
        return items.Count == 0 ? throw ValueErrors.OutOfRange(call[0].Span, "This list is empty.")
            : [.. items.Select((item, i) =>
                Describe(item, item.AsMargin(), item.Syntax is null && call[0].Value is ListValue ? i + 1 : null))];

        Quantity Describe(Argument subject, Graph.Node node, int? index) => new(
            node,
            subject.Value.Name ?? (index is { } number ? $"{subject.Span.Excerpt}[{Words.Count(number)}]" : subject.Span.Excerpt),
            subject.Value is NumberValue measured ? call.Expansion.UnitOf(measured) : Units.Unit.None,
            subject.Value is not NumberValue { IsSystem: false });
    }
}
