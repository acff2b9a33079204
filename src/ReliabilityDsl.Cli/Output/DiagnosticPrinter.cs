using System.Globalization;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli.Output;

/// <summary>Prints diagnostics as compilers do: one line that an editor can read, then the script's line with the place marked.</summary>
internal static class DiagnosticPrinter
{
    private const int LongestLine = 100;
    private const string Tab = "    ";

    public static void Print(Terminal terminal, IReadOnlyList<Diagnostic> diagnostics)
    {
        foreach (var (index, diagnostic) in diagnostics.Index())
        {
            if (index > 0)
                terminal.Line();
            Print(terminal, diagnostic);
        }

        terminal.Flush();
    }

    private static void Print(Terminal terminal, Diagnostic diagnostic)
    {
        var tone = diagnostic.Severity == Severity.Error ? Tone.Bad : Tone.Doubt;
        if (diagnostic.File is not null)
            terminal.Write(Place(diagnostic.Span) + ": ", Tone.Strong);
        terminal.Write($"{(diagnostic.Severity == Severity.Error ? "error" : "warning")} {diagnostic.Code}: ", tone);
        terminal.Line(diagnostic.Message);

        var marks = diagnostic.Labels.Any(label => label.Span == diagnostic.Span)
            ? diagnostic.Labels
            : [new(diagnostic.Span, ""), .. diagnostic.Labels];
        var shown = marks.Where(mark => mark.Span.Source is { Text.Length: > 0 }).ToList();
        var gutter = shown.Select(mark => Number(mark.Span.Line).Length + 1).DefaultIfEmpty(1).Max();
        var lines = shown.GroupBy(mark => (mark.Span.Source, mark.Span.Line))
            .OrderBy(line => line.Key.Source != diagnostic.Span.Source)
            .ThenBy(line => line.Key.Line);
        foreach (var line in lines)
        {
            if (line.Key.Source != diagnostic.Span.Source)
                terminal.Line($"{new string(' ', gutter)} in {Place(line.First().Span)}", Tone.Quiet);
            PrintLine(terminal, [.. line], gutter, mark => mark.Span == diagnostic.Span ? ('^', tone) : ('-', Tone.Accent));
        }

        if (diagnostic.Hint is not null)
            terminal.Paragraph("hint: " + diagnostic.Hint, Tone.Accent, indent: gutter + 1, hanging: 6);
    }

    private static void PrintLine(Terminal terminal, List<Label> marks, int gutter, Func<Label, (char Sign, Tone Tone)> styleOf)
    {
        var first = marks[0].Span;
        var text = first.Source!.Line(first.Line);
        var from = text.Length <= LongestLine ? 0 : Math.Clamp(first.Column - 1 - LongestLine / 2, 0, text.Length - LongestLine);
        var to = Math.Min(text.Length, from + LongestLine);
        var lead = from > 0 ? "…" : "";
        terminal.Write(Number(first.Line).PadLeft(gutter) + " | ", Tone.Quiet);
        terminal.Line(lead + Expanded(text[from..to]) + (to < text.Length ? "…" : ""));
        foreach (var mark in marks)
        {
            var start = Math.Clamp(mark.Span.Column - 1, from, to);
            var end = Math.Clamp(mark.Span.Column - 1 + mark.Span.Length, start, to);
            var (sign, tone) = styleOf(mark);
            terminal.Write(new string(' ', gutter) + " | ", Tone.Quiet);
            terminal.Write(new string(' ', TablePrinter.WidthOf(lead + Expanded(text[from..start]))));
            terminal.Line($"{new string(sign, Math.Max(1, TablePrinter.WidthOf(Expanded(text[start..end]))))} {mark.Text}".TrimEnd(), tone);
        }
    }

    private static string Expanded(string text) => text.Replace("\t", Tab, StringComparison.Ordinal);

    private static string Place(SourceSpan span) => $"{span.Source!.Name}:{Number(span.Line)}:{Number(span.Column)}";

    private static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);
}
