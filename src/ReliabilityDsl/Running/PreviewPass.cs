using ReliabilityDsl.Analyses;
using ReliabilityDsl.Binding;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Running;

/// <summary>
/// A first look at a checked script, quick enough to follow a slider: FORM on the limit states that it analyses, whichever methods
/// it names, and with the constants as they are written. A limit state that needs an earlier result is left out.
/// </summary>
internal sealed class PreviewPass(ScriptPass script) : Pass(script.Expansion.Script, script.Options, [])
{
    private readonly List<AnalysisResult> results = [];
    private readonly HashSet<string> subjects = [];

    public override IReadOnlyDictionary<string, Definition> Globals => script.Globals;

    public override IReadOnlyDictionary<string, Value>? Replaced => null;

    public override IReadOnlyList<string> Varied => [];

    public override BoundStatement StatementAt(int position) => script.Statements[position];

    public override IReadOnlyList<Link> Links() =>
        [.. script.Statements.Take(Expansion.Statement.Position).SelectMany(statement => statement.Links)];

    /// <summary>The results for the first few limit states, or null if the script has errors.</summary>
    public static IReadOnlyList<AnalysisResult>? Run(Action<ScriptLoader> load, RunOptions options, int most) => LargeStack.Run(() =>
    {
        var loader = new ScriptLoader(options.Files);
        load(loader);
        var script = new ScriptPass(options.NewScript(), options);
        ScriptRunner.CheckAndSolve(loader, script, loader.Statements, solve: false);
        var isWrong = script.HasErrors || loader.Diagnostics.Exists(diagnostic => diagnostic.Severity == Diagnostics.Severity.Error);
        return isWrong ? null : new PreviewPass(script).Results(most);
    });

    protected override Value Analyse(Analysis analysis, Invocation call)
    {
        if (FindsPf(analysis) && subjects.Add(call[0].Span.Text))
        {
            var form = Expansion.Script.Builtins.Find("form")!;
            var bare = new Invocation(Expansion, form, [call[0]], new Dictionary<string, Argument>(), call.Span);
            var result = Call((Analysis)form.Analysis!, bare, solve: true).Result!;

            // What has no variables is no limit state, but a cost that is swept.
            if (result.Problem!.Dimension > 0)
                results.Add(result);
        }

        // The rest of the statement may need the result that the script asked for.
        throw new SkippedException();
    }

    // By itself, or by a method that it is given.
    private static bool FindsPf(Analysis analysis) =>
        !analysis.TakesQuantities && (analysis.IsMethod || analysis.Options.Any(option => option.Name == "method"));

    private List<AnalysisResult> Results(int most)
    {
        var unsettled = new HashSet<string>(Text.LookAlikes.Comparer);
        foreach (var statement in script.Statements.TakeWhile(_ => results.Count < most))
        {
            var waits = statement.StartsProgram || statement.Mentions.Any(unsettled.Contains);
            if (statement.StatesDependence && (waits || statement.Analyses.Count > 0))
                break;
            if (waits || statement.Analyses.Count > 0)
                unsettled.UnionWith(SyntaxNames.Defined(statement.Syntax).Select(name => name.Name));
            if (!waits && statement.Analyses.Count > 0)
                Attempt(statement);
        }

        return results;
    }

    private void Attempt(BoundStatement statement)
    {
        try
        {
            Bind(statement.Syntax, statement.Position);
        }
        catch (Exception failure) when (failure is SkippedException or Diagnostics.ScriptException)
        {
            // FORM does not take every subject. What is wrong with the script itself, the run will say.
        }
    }
}
