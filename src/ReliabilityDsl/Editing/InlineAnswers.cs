using ReliabilityDsl.Binding;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Editing;

/// <summary>What the analyses of one statement gave, or why they gave nothing, in a few words.</summary>
internal sealed record InlineAnswer(TextRange Range, string Text);

/// <summary>Solves a script for an editor to show β and pf beside each analysis. What needs a program is left out.</summary>
internal static class InlineAnswers
{
    private const int MostResults = 3;
    private const int MostNumbers = 2;

    /// <summary>The statements of the script's own file that call an analysis.</summary>
    public static List<SourceSpan> Places(EditedScript script) =>
    [
        .. from statement in script.Check().Pass.Statements
           let span = statement.Syntax.Span
           where span.Source == script.Sources[0]
           where statement.Analyses.Count > 0 || (statement.IsIncomplete && script.Names.AnalysisIn(span) is not null)
           select span,
    ];

    /// <exception cref="OperationCanceledException">It was cancelled. An estimate so far is never given as an answer.</exception>
    public static List<InlineAnswer> Solve(EditedScript script, int threads, CancellationToken cancellation)
    {
        var options = new RunOptions { Files = script.Files, Threads = threads };
        var context = options.NewScript();
        context.Cancellation = cancellation;
        context.SkipsPrograms = true;
        var pass = new ScriptPass(context, options);
        var loader = script.Load(cancellation);
        var isSolved = ScriptRunner.CheckAndSolve(loader, pass, loader.Statements, solve: true);
        cancellation.ThrowIfCancellationRequested();
        var answers = isSolved ? Answers(pass, loader.Sources[0]) : [];
        var reason = isSolved ? "not solved: a line above has an error"
            : script.Check().Problems.Any(problem => problem.Severity == Severity.Error) ? "not solved: the script has errors"
            : "not solved: it needs what the editor does not load";
        return [.. Places(script).Select(place => new InlineAnswer(script.RangeOf(place), answers.GetValueOrDefault(place.Start, reason)))];
    }

    // By the start of their statements.
    private static Dictionary<int, string> Answers(ScriptPass pass, SourceText source)
    {
        var output = ResultReview.WithDisagreements([.. pass.Statements.SelectMany(statement => statement.Output)]);
        var reviewed = new Queue<AnalysisResult>(output.OfType<AnalysisResult>());
        var dependences = pass.Statements.FindAll(statement => statement.StatesDependence);
        var answers = new Dictionary<int, string>();
        foreach (var statement in pass.Statements)
        {
            var results = statement.Output.OfType<AnalysisResult>().Select(_ => reviewed.Dequeue()).ToList();
            if (statement.Syntax.Span.Source != source)
                continue;
            var below = dependences.Where(dependence => dependence.Position > statement.Position);
            var isTooEarly = results.Count > 0 && ResultReview.LateDependence(below.Prepend(statement)).Any();
            var caution = isTooEarly ? " (without the dependence that is stated below)" : "";
            answers[statement.Syntax.Span.Start] = results.Count > 0 ? Describe(results) + caution : Unanswered(pass, statement);
        }

        return answers;
    }

    private static string Unanswered(ScriptPass pass, BoundStatement statement) =>
        statement.Diagnostics.Find(diagnostic => diagnostic.Severity == Severity.Error) is { } error ? $"not solved: {error.Message}"
        : pass.Expansion.Script.HasExternalModels ? "not solved: the editor starts no program"
        : "not solved: a value that it needs is missing";

    private static string Describe(List<AnalysisResult> results) =>
        string.Join("; ", results.Take(MostResults).Select(Describe))
        + (results.Count > MostResults ? $"; and {Words.Count(results.Count - MostResults)} more" : "");

    private static string Describe(AnalysisResult result)
    {
        var parts = result.Converged ? Numbers(result).DefaultIfEmpty("done; see the report").ToList() : ["no answer"];
        if (result.Fields()["verdict"] is TextField verdict)
            parts.Add(verdict.Value);
        var warnings = result.Warnings.Select(warning => warning.Code).Distinct().ToList();
        return string.Join(", ", parts) + (warnings.Count > 0 ? $" (warning: {string.Join(", ", warnings)})" : "");
    }

    // An analysis that finds no pf is told by the first numbers that it does find, without their standard errors.
    private static IEnumerable<string> Numbers(AnalysisResult result)
    {
        var fields = result.Fields();
        if (fields["vary"] is TextField varied && fields["value"] is NumberField value)
            yield return $"{varied.Value} = {Shown(value)}";
        if (result.Pf is null)
        {
            var numbers = fields.Names.Where(name =>
                fields[name] is NumberField { Value: not double.NaN } && !name.EndsWith("Error", StringComparison.Ordinal));
            foreach (var name in numbers.Take(MostNumbers))
                yield return $"{name} = {Shown((NumberField)fields[name]!)}";
            yield break;
        }

        if (result.Beta is { } beta && double.IsFinite(beta))
            yield return $"β = {Digits.Beta(result)}";
        yield return Digits.Pf(result) is ['<', ..] and var bound ? $"pf {bound}" : $"pf = {Digits.Pf(result)}";
        if (result is SamplingResult { Cov: > 0 and var cov })
            yield return $"cov {Digits.Percent(cov)}";
    }

    private static string Shown(NumberField number) => Digits.Quantity(number.Value, number.Unit.Symbol, digits: 4);
}
