namespace ReliabilityDsl.Editing;

/// <summary>A place in a text as the editor gave it. All three count from 0, in UTF-16 code units.</summary>
internal readonly record struct TextPoint(int Offset, int Line, int Character);

/// <param name="File">The full path; null for a script that is no file.</param>
/// <param name="Start">Its first character.</param>
/// <param name="End">Just past its last.</param>
internal sealed record TextRange(string? File, TextPoint Start, TextPoint End);

internal sealed record TextEdit(TextRange Range, string NewText);
