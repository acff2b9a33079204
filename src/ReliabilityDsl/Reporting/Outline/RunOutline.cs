using ReliabilityDsl.Results;
using ReliabilityDsl.Running;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>A whole run: the model, then what each statement gave, in the script's order.</summary>
internal static class RunOutline
{
    public static List<Block> Of(RunRecord run, Detail detail) => [.. ModelOutline.Of(run, detail), .. Outcomes(run, detail)];

    public static List<Block> Outcomes(RunRecord run, Detail detail)
    {
        List<Block> blocks = [.. run.Notes.Where(note => !NoteOutline.IsAfterword(note)).Select(note => NoteOutline.Of(note, detail))];
        blocks.AddRange(InnerOutline.Gathered(run).Select(item => item switch
        {
            List<AnalysisResult> inner => InnerOutline.Of(inner, detail),
            AnalysisResult result => ResultOutline.Of(result, detail),
            CheckOutcome check => Of(check),
            _ => (Block)new Verbatim(((Printout)item).Labelled),
        }));
        blocks.AddRange(run.Notes.Where(NoteOutline.IsAfterword).Select(note => NoteOutline.Of(note, detail)));
        if (detail.Explain)
            blocks.AddRange(WorkingOutline.Of(run));
        if (run.Interrupted)
            blocks.Add(Interrupted);
        return blocks;
    }

    public static Prose Interrupted => new("Interrupted: the rest of the script was not run.", Tone.Doubt);

    public static Verbatim Of(CheckOutcome check) => new(
        $"{(check.Passed ? "✓ check passed" : "✗ check FAILED")}, line {Digits.Whole(check.Line)}: {check.Condition}" +
        (check.Detail is null ? "" : $"  ({check.Detail})"),
        check.Passed ? Tone.Good : Tone.Bad);
}
