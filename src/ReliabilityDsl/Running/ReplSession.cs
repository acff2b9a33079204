using ReliabilityDsl.Binding;
using ReliabilityDsl.Syntax;

namespace ReliabilityDsl.Running;

/// <summary>
/// A script that grows an entry at a time. Defining a name again replaces its definition, and all that depends on it follows,
/// named analyses too, so no result on hand is stale. An entry with an error changes nothing.
/// </summary>
internal sealed class ReplSession(RunOptions? options = null)
{
    private readonly RunOptions options = options ?? new();
    private List<BoundStatement> kept = [];
    private ScriptContext? script;

    /// <summary>The names that are defined.</summary>
    public IEnumerable<string> Names => kept.SelectMany(statement => Defined(statement.Syntax));

    /// <summary>Runs an entry. The result holds what it gave, and what it changed.</summary>
    public RunRecord Submit(string text, CancellationToken cancellation = default) => LargeStack.Run(() =>
    {
        script ??= options.NewScript(isInteractive: true);
        script.Cancellation = cancellation;
        script.Declarations.Clear();
        script.DataRead = new();
        var loader = new ScriptLoader(options.Files, cancellation);
        loader.AddText(text, "repl");
        if (loader.Interrupted)
            return new RunRecord { Interrupted = true };
        var statements = kept.ConvertAll(statement => statement.Syntax);
        foreach (var statement in loader.Statements)
            Place(statement, statements);

        var unchanged = kept.TakeWhile((statement, position) =>
            position < statements.Count && ReferenceEquals(statement.Syntax, statements[position])).ToList();
        var pass = new ScriptPass(script, options);
        pass.Adopt(unchanged);
        var solved = ScriptRunner.CheckAndSolve(loader, pass, statements[unchanged.Count..], solve: true);
        var entered = loader.Statements.ToHashSet(ReferenceEqualityComparer.Instance);
        var affected = Dependents(statements, entered.Contains);
        var result = ScriptRunner.Summarise(
            loader, pass, pass.Statements.FindAll(bound => affected.Contains(bound.Syntax) || bound.HasErrors), solved);
        if (solved && !result.HasErrors && !result.Interrupted)
            kept = pass.Statements.ConvertAll(bound =>
                IsKept(bound.Syntax) ? bound : new BoundStatement(new PrintSyntax(default, []), bound.Position));
        return result;
    });

    private static bool IsKept(StatementSyntax statement) => statement is LetSyntax or RandomSyntax or CorrelationSyntax or CopulaSyntax;

    private static IEnumerable<string> Defined(StatementSyntax statement) => SyntaxNames.Defined(statement).Select(name => name.Name);

    // A definition takes the place of the old one, which keeps the order of the variables. If it uses a name from further down,
    // it goes to the end instead, followed by all that depends on it.
    private static void Place(StatementSyntax statement, List<StatementSyntax> statements)
    {
        var names = Defined(statement).ToHashSet();
        var position = statements.FindIndex(old => Defined(old).Any(names.Contains));
        if (position < 0)
        {
            statements.Add(statement);
            return;
        }

        statements.RemoveAll(old => Defined(old).Any(names.Contains));
        statements.Insert(position, statement);
        if (!statements.Skip(position + 1).SelectMany(Defined).Any(SyntaxNames.Mentioned(statement).Contains))
            return;
        var moving = Dependents(statements, other => ReferenceEquals(other, statement));
        var moved = statements.FindAll(moving.Contains);
        statements.RemoveAll(moving.Contains);
        statements.AddRange(moved);
    }

    private static HashSet<object> Dependents(List<StatementSyntax> statements, Func<StatementSyntax, bool> isChanged)
    {
        var found = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var changed = new HashSet<string>();
        foreach (var statement in statements.Where(statement => isChanged(statement) || SyntaxNames.Mentioned(statement).Overlaps(changed)))
        {
            found.Add(statement);
            changed.UnionWith(Defined(statement));
        }

        return found;
    }
}
