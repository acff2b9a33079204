using ReliabilityDsl.Reporting.Outline;

namespace ReliabilityDsl.Cli.Output;

/// <summary>Prints the outline that the HTML report shows too.</summary>
internal static class OutlinePrinter
{
    public static void Print(Terminal terminal, IEnumerable<Block> blocks) => Print(terminal, blocks, indent: 0);

    private static void Print(Terminal terminal, IEnumerable<Block> blocks, int indent)
    {
        Block? previous = null;
        foreach (var block in blocks)
        {
            if (previous is not null && (previous is Section or Table || block is Section or Table))
                terminal.Line();
            Print(terminal, block, indent);
            previous = block;
        }
    }

    private static void Print(Terminal terminal, Block block, int indent)
    {
        switch (block)
        {
            case Section section:
                terminal.Line(new string(' ', indent) + section.Title, indent == 0 ? Tone.Title : Tone.Strong);
                Print(terminal, section.Blocks, indent + 2);
                break;
            case Answer answer:
                terminal.Line(new string(' ', indent) + string.Join("   ", answer.Figures), Tone.Strong);
                break;
            case Prose prose:
                terminal.Paragraph(prose.Text, prose.Tone, indent);
                break;
            case Caution caution:
                terminal.Paragraph($"warning {caution.Code}: {caution.Message}", Tone.Doubt, indent, hanging: 2);
                break;
            case Verbatim verbatim:
                foreach (var line in verbatim.Text.Split('\n'))
                    terminal.Line(new string(' ', indent) + line, verbatim.Tone);
                break;
            case Help.Glossary glossary:
                var width = glossary.Entries.Select(entry => entry.Term.Length + 2).DefaultIfEmpty().Max();
                foreach (var (term, meaning) in glossary.Entries)
                    terminal.Paragraph(term.PadRight(width) + meaning, Tone.Plain, indent, hanging: width);
                break;
            case Table table:
                TablePrinter.Print(terminal, table, indent);
                break;
        }
    }
}
