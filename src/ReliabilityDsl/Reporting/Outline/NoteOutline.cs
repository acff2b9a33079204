using ReliabilityDsl.Data;
using ReliabilityDsl.External;
using ReliabilityDsl.Fields;
using ReliabilityDsl.Results;
using ReliabilityDsl.Running.Sharding;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>What built-ins report beside the results.</summary>
internal static class NoteOutline
{
    public static Section Of(IRunNote note, Detail detail) => note switch
    {
        CsvColumn column => new("Data", [new Prose(column.Summary)]),
        Fit fit => FitOutline.Of(fit),
        ExternalModel model => new($"External model: {model.Name}", [.. Runs(model.Fields(), detail)]),
        StructureSketch sketch => new(sketch.Name is null ? "Structure" : $"Structure: {sketch.Name}", [Counts(sketch)]),
        ShardPart part => new("Shard", [.. Shard(part.Fields())]),
        _ => new(char.ToUpperInvariant(note.Section[0]) + note.Section[1..], [.. FieldOutline.Of(note.Fields(), detail)]),
    };

    /// <summary>Whether it tells of the run rather than of the model, and so follows the results.</summary>
    public static bool IsAfterword(IRunNote note) => note is ExternalModel or ShardPart;

    private static Prose Counts(StructureSketch sketch)
    {
        (int Count, string Noun)[] parts = [(sketch.Nodes.Count, "node"), (sketch.Bars, "bar"), (sketch.Beams, "beam")];
        var counts = Words.List(parts.Where(part => part.Count > 0).Select(part => Words.Count(part.Count, part.Noun)));
        return new($"{counts}, with {Words.Count(sketch.Unknowns, "unknown displacement")}. Linear elastic, first order.");
    }

    private static IEnumerable<Block> Runs(FieldSet fields, Detail detail)
    {
        var failed = CountOf(fields, "failed");
        var lost = CountOf(fields, "lost");
        var command = string.Join(' ', ItemsOf(fields, "command").Select(FieldOutline.Inline));
        var runs = Words.Count(CountOf(fields, "runs"), "run");
        var reused = Words.Count(CountOf(fields, "fromJournal"), "evaluation");
        yield return new Prose($"{runs} of `{command}`, and {reused} taken from the journal in {FieldOutline.Inline(fields["folder"]!)}.");
        if (CountOf(fields, "unscreened") is > 0 and var unscreened)
            yield return new Prose(
                $"An earlier version journalled {Words.Count(unscreened)} of them, and did not look for a solver's errors.");
        if (failed + lost > 0)
            yield return new Prose(
                $"{Words.Count(failed, "evaluation")} failed, and {Words.Count(lost, "run")} had to be sent again.", Tone.Doubt);
        if (ItemsOf(fields, "kept").OfType<FieldSet>().ToList() is { Count: > 0 } kept)
        {
            yield return Table.Of(kept).Folded(detail.Rows / 4)
                .Text("Kept folder", run => FieldOutline.Inline(run["folder"]!))
                .Text("Reason", run => FieldOutline.Inline(run["reason"]!))
                .Build();
        }
    }

    private static IEnumerable<Block> Shard(FieldSet fields) =>
    [
        new Prose(
            $"Part {Words.Count(CountOf(fields, "shard"))} of {Words.Count(CountOf(fields, "of"))}: " +
            $"{Words.Count(CountOf(fields, "samples"), "sample")}, " +
            $"written to {FieldOutline.Inline(fields["file"]!)}. `reldsl merge` gives the answer from all the parts."),
        .. ItemsOf(fields, "warnings").Select(warning => new Prose(FieldOutline.Inline(warning), Tone.Doubt)),
    ];

    private static long CountOf(FieldSet fields, string name) => ((IntegerField)fields[name]!).Value;

    private static IReadOnlyList<Field> ItemsOf(FieldSet fields, string name) => ((ListField)fields[name]!).Items;
}
