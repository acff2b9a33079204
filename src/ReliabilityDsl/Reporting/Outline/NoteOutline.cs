using ReliabilityDsl.Results;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>What built-ins report beside the results.</summary>
internal static class NoteOutline
{
    public static Section Of(IRunNote note, Detail detail) => new(note.Section, [.. FieldOutline.Of(note.Fields(), detail)]);
}
