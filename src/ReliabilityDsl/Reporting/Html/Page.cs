using System.Text;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Reporting.Plots;

namespace ReliabilityDsl.Reporting.Html;

/// <summary>Builds the HTML. Text enters through <see cref="Text"/> alone, which escapes it.</summary>
internal sealed class Page
{
    private readonly StringBuilder html = new();
    private bool isLiteral;

    public static string Escape(string text) => Visible.Text(text)
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal)
        .Replace("\"", "&quot;", StringComparison.Ordinal);

    public Page Markup(string markup)
    {
        html.Append(markup);
        return this;
    }

    public Page Text(string text) => Markup(Escape(text));

    public Page Element(string tag, string text, string? style = null) =>
        Markup(style is null ? $"<{tag}>" : $"<{tag} class=\"{style}\">").Text(text).Markup($"</{tag}>");

    /// <summary>Outline blocks; a section among them gets a heading of this level.</summary>
    public Page Blocks(IEnumerable<Block> blocks, int level = 3)
    {
        foreach (var block in blocks)
            Block(block, level).Markup("\n");
        return this;
    }

    /// <summary>Blocks that are there to be copied, so that not even their units are typeset.</summary>
    public Page Literal(IEnumerable<Block> blocks)
    {
        isLiteral = true;
        Blocks(blocks);
        isLiteral = false;
        return this;
    }

    public Page Figures(IReadOnlyList<Figure> figures)
    {
        if (figures.Count == 0)
            return this;
        Markup("<div class=\"figures\">\n");
        return figures.Aggregate(this, (page, figure) => page.Figure(figure)).Markup("</div>\n");
    }

    /// <summary>A section and its figures. A figure that would be alone in its row stands beside a short, narrow table instead.</summary>
    public Page Illustrated(Section section, IReadOnlyList<Figure> figures)
    {
        Element("h2", section.Title);
        var narrow = section.Blocks.OfType<Table>()
            .LastOrDefault(table => table.Columns.Count <= 3 && table.Rows.Count <= 16 && table.Caption is null);
        if (figures.Count % 2 == 0 || narrow is null || narrow.Rows.Any(row => row.Cells.Sum(cell => cell.Length) > 40))
            return Blocks(section.Blocks).Figures(figures);
        foreach (var block in section.Blocks)
        {
            if (ReferenceEquals(block, narrow))
                Markup("<div class=\"beside\"><div>").Table(narrow).Markup("</div>").Figure(figures[^1]).Markup("</div>\n");
            else
                Blocks([block]);
        }

        return Figures([.. figures.SkipLast(1)]);
    }

    public override string ToString() => html.ToString();

    public static string? StyleOf(Tone tone) => tone == Tone.Plain ? null : tone.ToString().ToLowerInvariant();

    private Page Figure(Figure figure) =>
        Markup($"<figure class=\"{figure.Size.ToString().ToLowerInvariant()}\">{figure.Svg}")
            .Element("figcaption", Typeset(figure.Caption)).Markup("</figure>\n");

    private Page Block(Block block, int level) => block switch
    {
        Section section => Element("h" + (char)('0' + Math.Min(level, 6)), section.Title).Blocks(section.Blocks, level + 1),
        Answer answer => Answer(answer),
        Prose prose => Markup(StyleOf(prose.Tone) is { } style ? $"<p class=\"{style}\">" : "<p>").Sentences(prose.Text).Markup("</p>"),
        Verbatim verbatim => Element("pre", Typeset(verbatim.Text), StyleOf(verbatim.Tone)),
        Caution caution => Markup("<p class=\"caution\"><strong>Warning.</strong> ")
            .Sentences(caution.Message + " ").Element("small", $"[{caution.Code}]").Markup("</p>"),
        _ => Table((Table)block),
    };

    private Page Answer(Answer answer)
    {
        Markup("<p class=\"answer\">");
        foreach (var (index, figure) in answer.Figures.Index())
            Element("span", Typeset(figure), index < answer.Leading ? null : "qualifier").Markup(" ");
        return Markup("</p>");
    }

    private string Typeset(string text) => isLiteral ? text : UnitType.Within(text);

    // Messages quote code between backticks.
    private Page Sentences(string text) => text.Split('`') is var parts && parts.Length % 2 == 1
        ? parts.Index().Aggregate(this, (page, part) =>
            part.Index % 2 == 0 ? page.Text(Typeset(part.Item)) : page.Element("code", part.Item))
        : Text(Typeset(text));

    private Page Table(Table table)
    {
        if (table.Caption is { Length: > 0 })
            Element("p", Typeset(table.Caption), "caption");
        Markup(table.Columns.Count > 9 ? "<table class=\"wide\">" : "<table>");
        if (table.HasHeader)
            Markup("<thead>").Row(table, "th", new Row([.. table.Columns.Select(column => column.Title)])).Markup("</thead>");
        Markup("<tbody>\n");
        foreach (var row in table.Rows)
            Row(table, "td", row);
        Markup("</tbody></table>");
        return table.Footnote is null ? this : Element("p", Typeset(table.Footnote), "quiet");
    }

    private Page Row(Table table, string tag, Row row)
    {
        Markup(StyleOf(row.Tone) is { } style ? $"<tr class=\"{style}\">" : "<tr>");
        foreach (var (cell, column) in row.Cells.Zip(table.Columns))
            Element(tag, column.Title == "Unit" ? UnitType.Of(cell) : Typeset(cell), column.IsNumber ? "number" : null);
        return Markup("</tr>\n");
    }
}
