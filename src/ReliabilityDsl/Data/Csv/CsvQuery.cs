using ReliabilityDsl.Text;

namespace ReliabilityDsl.Data;

/// <summary>Which column of a data file to read, and what the user says of its numbers.</summary>
/// <param name="File">The file as the user wrote it.</param>
/// <param name="Span">Where errors are reported; none on the command line.</param>
internal sealed record CsvQuery(string File, SourceSpan Span = default)
{
    /// <summary>The column's header.</summary>
    public string? Name { get; init; }

    /// <summary>The column's number, from 1. With neither this nor a name, the file must have one column.</summary>
    public int? Number { get; init; }

    /// <summary>The sheet of a workbook; the first if none is named.</summary>
    public string? Sheet { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>Cells that count as empty.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    public bool IsMissing(string cell) => Missing.Count > 0 && Missing.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>An option as it is written in a script, or else on the command line.</summary>
    public string Spell(string option, string value) => Span.Source is null ? $"--{option} {value}" : $"{option} = {value}";
}
