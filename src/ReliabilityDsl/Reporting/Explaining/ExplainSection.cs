using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Explaining;

/// <summary>One stage of the working, in a form that the console and the report can both show.</summary>
internal sealed record ExplainSection(string Title, IReadOnlyList<ExplainBlock> Blocks);

internal abstract record ExplainBlock;

internal sealed record ExplainText(string Text) : ExplainBlock;

/// <summary>A table whose rows are as long as its headers. The caption may be empty.</summary>
internal sealed record ExplainTable(string Caption, IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<ExplainCell>> Rows)
    : ExplainBlock;

/// <summary>A cell, already worded. Numbers have the five digits that a hand calculation can match.</summary>
internal readonly record struct ExplainCell(string Text, bool IsNumber)
{
    public static implicit operator ExplainCell(string text) => new(text, false);

    public static implicit operator ExplainCell(double number) => new(double.IsNaN(number) ? "–" : Words.Number(number, 5), true);
}
