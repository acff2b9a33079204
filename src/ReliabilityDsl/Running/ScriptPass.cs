using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Execution;
using ReliabilityDsl.External;
using ReliabilityDsl.Model;
using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Running;

/// <summary>
/// The script as written. <see cref="Check"/> binds every statement with the analyses left unsolved, so that mistakes show before
/// anything slow starts. <see cref="Solve"/> then binds again those that call an analysis or depend on one.
/// </summary>
internal sealed class ScriptPass(ScriptContext script, RunOptions options) : Pass(script, options, [])
{
    private readonly Dictionary<string, Definition> globals = [];
    private readonly List<BoundStatement> dependences = [];
    private IReadOnlyList<Link>? links;
    private Problem? lastProblem;
    private bool solving;
    private int analyses;

    public List<BoundStatement> Statements { get; } = [];

    /// <summary>Errors that are no one statement's, such as correlations that cannot hold together.</summary>
    public List<Diagnostic> Diagnostics { get; } = [];

    public bool Interrupted { get; private set; }

    public bool HasErrors => Diagnostics.Count > 0 || Statements.Exists(statement => statement.HasErrors);

    public override IReadOnlyDictionary<string, Definition> Globals => globals;

    public override IReadOnlyDictionary<string, Value>? Replaced => null;

    public override IReadOnlyList<string> Varied => [];

    public override BoundStatement StatementAt(int position) => Statements[position];

    /// <summary>Takes over statements that an earlier pass bound, as the start of this script.</summary>
    public void Adopt(IEnumerable<BoundStatement> statements)
    {
        foreach (var statement in statements)
        {
            Statements.Add(statement);
            Commit(statement);
        }
    }

    public void Check(IEnumerable<StatementSyntax> statements)
    {
        var errors = 0;
        foreach (var syntax in statements.TakeWhile(_ => errors < Limits.Errors && !Expansion.IsExhausted && !Interrupted))
        {
            Statements.Add(Attempt(syntax, Statements.Count));
            Commit(Statements[^1]);
            errors += Statements[^1].HasErrors ? 1 : 0;
        }

        CheckLinks();
    }

    /// <summary>Runs the analyses from a position on. After an error or an interruption, the statements below it are dropped.</summary>
    public void Solve(int from = 0)
    {
        solving = true;
        analyses = 0;
        links = null;
        dependences.RemoveAll(statement => statement.Position >= from);
        var changed = new HashSet<string>(Text.LookAlikes.Comparer);
        for (var position = from; position < Statements.Count; position++)
        {
            var statement = Statements[position];
            if (statement.Analyses.Count > 0 || statement.StartsProgram || (changed.Count > 0 && statement.Mentions.Any(changed.Contains)))
            {
                Expansion.VariableCount -= statement.Variables.Count;
                Statements[position] = statement = Attempt(statement.Syntax, position);
                changed.UnionWith(SyntaxNames.Defined(statement.Syntax).Select(name => name.Name));
            }

            Commit(statement);
            Interrupted |= Expansion.Script.Cancellation.IsCancellationRequested;
            if (Interrupted || statement.HasErrors || Diagnostics.Count > 0)
                Statements.RemoveRange(position + 1, Statements.Count - position - 1);
        }

        CheckLinks();
    }

    // Without a dependence that the script states, an analysis would answer another question, so it is left out too.
    public override IReadOnlyList<Link> Links()
    {
        if (links is not null)
            return links;
        if (Diagnostics.Count > 0 || dependences.Exists(statement => statement.IsIncomplete))
            throw new SkippedException();
        var stated = new List<Link>(dependences.Sum(statement => statement.Links.Count));
        foreach (var statement in dependences)
            stated.AddRange(statement.Links);
        stated = Expansion.Script.IsInteractive ? LinkRules.Latest(stated) : stated;
        try
        {
            LinkRules.Check(stated);
        }
        catch (ScriptException error)
        {
            Diagnostics.Add(error.Diagnostic);
            throw new SkippedException();
        }

        return links = stated;
    }

    /// <summary>The dependences of the whole script; none if they are wrong.</summary>
    public IReadOnlyList<Link> CheckLinks()
    {
        try
        {
            return Links();
        }
        catch (SkippedException)
        {
            return [];
        }
    }

    protected override Value Analyse(Analysis analysis, Invocation call)
    {
        if (++analyses > Limits.Analyses)
            throw LimitErrors.Past(call.Span, "The script", Limits.Analyses, "analyses", "`sweep` takes many values in one analysis.");
        CheckLinks();
        var value = Call(analysis, call, solving);
        if (value.Result is not { } result)
            return value;

        // The call of the analysis is itself one level deep.
        var statement = Expansion.Statement;
        result = result with { Statement = statement.Syntax.Span, IsInner = Expansion.CallDepth > 1 || Expansion.LoopDepth > 0 };
        statement.Output.Add(result);
        return value with { Result = result };
    }

    protected override RunContext Context() => base.Context() with { Progress = Options.Progress };

    protected override Solver SolverFor(Analysis analysis, AnalysisCall options, RunTally tally)
    {
        var solver = base.SolverFor(analysis, options, tally);
        if (analysis is not McsAnalysis || Options.Shards is not { } shards)
            return solver;
        return options.HasEvidence
            ? throw EvidenceErrors.NotTakenBy("A run in shards", options.Span, "Run it whole, or use `solve`, which needs fewer samples.")
            : shards.SolverFor(options);
    }

    // Analyses of one subject in a row share its derivatives and compiled forms.
    protected override Problem ProblemOf(IReadOnlyList<Quantity> quantities) =>
        lastProblem = lastProblem?.AsWritten.SequenceEqual(quantities) == true ? lastProblem : base.ProblemOf(quantities);

    private BoundStatement Attempt(StatementSyntax syntax, int position)
    {
        try
        {
            return Bind(syntax, position);
        }
        catch (Exception failure)
        {
            var statement = Expansion.Statement;
            statement.IsIncomplete = true;
            statement.Definitions.Clear();
            statement.Links.Clear();
            if (failure is OperationCanceledException && Expansion.Script.Cancellation.IsCancellationRequested)
                Interrupted = true;
            else if (failure is not SkippedException)
                statement.Diagnostics.Add(RunErrors.From(failure, syntax.Span));
            else if (syntax is CheckSyntax check && solving)
                statement.Output.Add(StatementBinder.Unanswered(check));
            return statement;
        }
    }

    private void Commit(BoundStatement statement)
    {
        var definitions = statement.IsIncomplete
            ? SyntaxNames.Defined(statement.Syntax).Select(name => (name, (Value)new FailedValue()))
            : statement.Definitions;
        foreach (var (name, value) in definitions)
        {
            if (name.Name != "_" && (!globals.TryGetValue(name.Name, out var known) || known.Statement == statement.Position))
                globals[name.Name] = new Definition(statement.Position, value, name.Span);
        }

        if (!statement.StatesDependence)
            return;
        dependences.Add(statement);
        links = null;
        lastProblem = null;
    }
}
