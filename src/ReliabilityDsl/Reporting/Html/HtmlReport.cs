using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Reporting.Plots;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Reporting.Html;

/// <summary>A run as one HTML file that needs no network and runs no script, laid out to print on A4.</summary>
internal sealed class HtmlReport
{
    private readonly Page page = new();
    private readonly RunRecord run;
    private readonly RunFigures figures;
    private readonly List<Block> summary;
    private readonly Detail detail = Detail.Report;

    private HtmlReport(RunRecord run, RunFigures figures)
    {
        this.run = run;
        this.figures = figures;
        summary = Summary.Of(run);
    }

    public static string Write(RunRecord run, RunFigures figures, bool explain)
    {
        var report = new HtmlReport(run, figures);
        report.Head();
        report.page.Markup("<section class=\"summary\">").Blocks(report.summary).Markup("</section>\n");
        report.Scripts();
        Formulas.Write(report.page, run);
        report.Model();
        report.Analyses();
        if (explain)
            report.page.Blocks(WorkingOutline.Of(run), level: 2);
        report.page.Markup("<section class=\"repeat\">").Element("h2", "To repeat this calculation")
            .Literal(Provenance.Of(run)).Markup("</section>\n");
        return report.page.Markup("</body>\n</html>\n").ToString();
    }

    private void Head()
    {
        var name = run.Sources is [var script, ..] ? Path.GetFileName(script.Name) : "model";
        var title = run.Sources.Select(ScriptTitle.Of).FirstOrDefault() ?? name;
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        page.Markup(
                """
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                <meta name="viewport" content="width=device-width, initial-scale=1">

                """)
            .Element("title", title)
            .Markup($"\n<style>\n{style.ReadToEnd()}</style>\n</head>\n<body>\n")
            .Element("p", $"Reliability calculation · {name}", "kicker")
            .Element("h1", title);
    }

    private void Scripts()
    {
        var overrides = run.Options.Overrides.Select(setting => $"{setting.Key} = {setting.Value}").ToList();
        if (run.SetFromFile.Count > 0)
            overrides.Add($"{Text.Words.List(run.SetFromFile, most: 20)} from {Path.GetFileName(run.Options.SetFile)}");
        foreach (var (index, source) in run.Sources.Index())
        {
            page.Element(index == 0 ? "h2" : "h3", index == 0 ? "Script" : $"Loaded: {source.Name}");
            Listing.Write(page, source);
            if (index == 0 && overrides.Count > 0)
                page.Element("p", $"Run with {string.Join(", ", overrides)} in place of the script's own.", "caution");
        }
    }

    private void Model()
    {
        page.Blocks(new[] { ModelOutline.Constants(run, detail), ModelOutline.Variables(run, detail) }.OfType<Section>(), level: 2)
            .Figures(figures.Densities);
        if (figures.MarkedBy is { } marked && figures.Densities.Count > 0)
        {
            var drawnAt = marked is DesignResult design ? $" The densities are drawn at the value found for {design.Constant}." : "";
            page.Blocks([new Prose($"The dashed lines mark the design point ({ResultOutline.TitleOf(marked)}).{drawnAt}", Tone.Quiet)]);
        }

        page.Blocks(ModelOutline.Dependence(run, detail) is { } dependence ? [dependence] : [], level: 2);
        foreach (var note in run.Notes.Where(note => !NoteOutline.IsAfterword(note)))
            page.Illustrated(NoteOutline.Of(note, detail), figures.Of(note));
    }

    private void Analyses()
    {
        foreach (var item in InnerOutline.Gathered(run))
        {
            if (item is AnalysisResult result)
                page.Illustrated(Unsaid(result), figures.Of(result));
            else if (item is List<AnalysisResult> inner)
                page.Blocks([InnerOutline.Of(inner, detail)], level: 2);
        }

        page.Blocks(run.Notes.Where(NoteOutline.IsAfterword).Select(note => NoteOutline.Of(note, detail)), level: 2);
        if (run.Printed.Count > 0)
            page.Element("h2", "Printed").Blocks([new Verbatim(string.Join('\n', run.Printouts.Select(line => line.Labelled)))]);
        if (run.Checks.Count > 0)
            page.Element("h2", "Checks").Blocks([Checks(run.Checks)]);
    }

    // What the summary says is not said again, except that among several results each keeps its own answer and warnings.
    private Section Unsaid(AnalysisResult result)
    {
        var section = ResultOutline.Of(result, detail);
        return section with { Blocks = [.. section.Blocks.Where(block => !IsSaid(block))] };

        bool IsSaid(Block block) => block switch
        {
            _ when run.Results.Count > 1 => block == new Prose(result.Finding.Basis) && summary.Contains(block),
            Answer answer => result is not DesignResult && summary.OfType<Answer>().Any(said => !answer.Figures.Except(said.Figures).Any()),
            _ => summary.Contains(block),
        };
    }

    private static Table Checks(IReadOnlyList<CheckOutcome> checks) => Table.Of(checks)
        .Number("Line", check => Digits.Whole(check.Line))
        .Text("Condition", check => check.Condition)
        .Text("Found", check => check.Detail)
        .Text("Outcome", check => check.Passed ? "✓\u00A0passed" : "✗\u00A0FAILED")
        .Toned(check => check.Passed ? Tone.Plain : Tone.Bad)
        .Build();
}
