using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Syntax;
using ReliabilityDsl.Syntax.Tokens;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Html;

/// <summary>
/// Each limit state as the script wrote it, with the definitions that it rests on. The graph would show it folded and in SI.
/// </summary>
internal sealed class Formulas
{
    private const int LongestFormula = 1500;
    private const int MostFormulas = 40;

    private readonly Page page;
    private readonly List<StatementSyntax> statements;
    private readonly Dictionary<string, LetSyntax> definitions = [];
    private readonly HashSet<string> shown = [];

    private Formulas(Page page, RunRecord run)
    {
        this.page = page;
        statements = [.. run.Sources.SelectMany(source => ScriptParser.Parse(source).Statements)];
        var listedElsewhere = run.Constants.Names.Concat(run.Results.Select(result => result.Name)).ToHashSet();
        foreach (var definition in statements.OfType<LetSyntax>())
        {
            foreach (var name in definition.Names.Where(name => !listedElsewhere.Contains(name.Name)))
                definitions[name.Name] = definition;
        }
    }

    public static void Write(Page page, RunRecord run)
    {
        var formulas = new Formulas(page, run);
        var subjects = run.Results.Where(result => result.Problem is not null && result.IsOfLimitState)
            .DistinctBy(result => result.Problem!.Subject.Name)
            .Take(MostFormulas)
            .Select(result => (Syntax: formulas.SubjectOf(result), result.Problem!.Subject.IsCondition))
            .Where(subject => subject.Syntax is not null)
            .ToList();
        if (subjects.Count > 0)
            page.Element("h2", subjects.Count == 1 ? "Limit state" : "Limit states");
        foreach (var (syntax, isCondition) in subjects)
            formulas.Write(syntax!, isCondition);
    }

    private void Write(ExpressionSyntax subject, bool isCondition)
    {
        var needed = DefinitionsUnder(subject.Span).ToList();
        page.Markup("<p>Failure is ");
        Inline(subject, "", isCondition ? "" : "<mo>&lt;</mo><mn>0</mn>");
        page.Text(needed.Count > 0 ? ", where" : ".").Markup("</p>\n");
        foreach (var definition in needed)
            Display(definition);
    }

    // The locals of a plain value get lines of their own below it.
    private void Display(LetSyntax definition)
    {
        var body = MathMarkup.BodyOf(definition);
        page.Markup("<div class=\"formula\">");
        Inline(body is BlockSyntax block ? block.Result : body, MathMarkup.Head(definition), "");
        foreach (var local in (body as BlockSyntax)?.Locals ?? [])
            Display(local);
        page.Markup("</div>\n");
    }

    private void Inline(ExpressionSyntax syntax, string before, string after)
    {
        List<string> pieces = syntax.Span.Length > LongestFormula
            ? ["<mtext>(too long to typeset: see the script)</mtext>"]
            : MathMarkup.Pieces(syntax);
        page.Markup(string.Join(
            "<wbr>", MathMarkup.Enclosed(before, pieces, after).Select(piece => $"<math displaystyle=\"true\">{piece}</math>")));
    }

    private ExpressionSyntax? SubjectOf(AnalysisResult result)
    {
        var name = result.Problem!.Subject.Name;
        if (definitions.TryGetValue(name, out var named))
            return named.Names.First(each => each.Name == name);
        var statement = statements.Find(
            each => each.Span.Source == result.Span.Source && each.Span.Start <= result.Span.Start && result.Span.End <= each.Span.End);
        return ((statement as LetSyntax)?.Value ?? (statement as BareSyntax)?.Value) switch
        {
            ChainSyntax { Links: [{ Operator: BinaryOperator.Pipe }] } piped when result.Problem.Given is null => piped.First,
            ChainSyntax { Links: [{ Operator: BinaryOperator.Pipe }, _] } piped when piped.First.Span.Excerpt == name => piped.First,
            CallSyntax { Function: NameSyntax function } call when function.Name == result.Method =>
                call.Arguments.FirstOrDefault(argument => argument.Name is null)?.Value,
            _ => null,
        };
    }

    // Breadth first, so that a formula comes before the ones that it mentions.
    private IEnumerable<LetSyntax> DefinitionsUnder(SourceSpan span)
    {
        var pending = new Queue<SourceSpan>([span]);
        while (pending.TryDequeue(out var next))
        {
            var tokens = Scanner.Scan(new SourceText(next.Text, ""));
            foreach (var word in tokens.Where((_, i) => i == 0 || tokens[i - 1].Kind != TokenKind.Dot)
                .Select(token => token.Word).OfType<string>())
            {
                if (shown.Count >= MostFormulas || !definitions.TryGetValue(word, out var definition)
                    || !shown.Add(definition.Names[0].Name))
                    continue;
                pending.Enqueue(definition.Value.Span);
                yield return definition;
            }
        }
    }
}
