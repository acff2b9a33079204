using ReliabilityDsl.Analyses;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>One result: its answer first, then what the answer rests on, then its warnings.</summary>
internal static class ResultOutline
{
    public static Section Of(AnalysisResult result, Detail detail) =>
        new(TitleOf(result), [.. Body(result, detail), .. result.RandomFields.Take(detail.Rows).Select(Expansion), .. Cautions(result)]);

    public static string TitleOf(AnalysisResult result) =>
        (result.Name is null ? "" : result.Name + ": ") + NameOf(result.Method) +
        (result.Problem is { } problem ? $" of {Words.List(problem.Quantities.Select(quantity => quantity.Name), most: 4)}" : "") +
        (result.Problem?.Given is { } evidence ? $" given {evidence.Name}" : "");

    public static string NameOf(string method) => Analysis.Named(method)?.Title ?? char.ToUpperInvariant(method[0]) + method[1..];

    /// <summary>What kind of answer it is, in a few words.</summary>
    public static string StandingOf(AnalysisResult result) => result switch
    {
        { IsTrustworthy: true } or SweepResult => result.Finding.Standing,
        { Converged: false } => "no answer",
        _ => "unconfirmed",
    };

    public static IEnumerable<Block> Body(AnalysisResult result, Detail detail) =>
        [.. OfKind(result, detail), .. EvidenceOutline.Of(result)];

    private static IEnumerable<Block> OfKind(AnalysisResult result, Detail detail) => result switch
    {
        SensitivityResult { IsSampled: true } sensitivity => SensitivityOutline.OfSampled(sensitivity, detail),
        FormResult form => FirstOrderOutline.Of(form, detail),
        FosmResult fosm => FirstOrderOutline.Of(fosm, detail),
        DesignResult design => DesignOutline.Of(design, detail),
        SweepResult sweep => SweepOutline.Of(sweep, detail),
        OptimumResult optimum => OptimumOutline.Of(optimum, detail),
        SimulationResult simulation => SimulationOutline.Of(simulation, detail),
        VarianceResult variance => VarianceOutline.Of(variance, detail),
        ContourResult contour => ContourOutline.Of(contour),
        SamplingResult sampled => SamplingOutline.Of(sampled, detail),
        _ => [result.Finding.Figures.Count == 0 ? NoAnswer : Answer.Of(result.Finding),
            .. FieldOutline.Of(result.Fields(), detail, "name", "method", "converged", "pf", "beta", "warnings", "history")],
    };

    public static IEnumerable<Block> Cautions(AnalysisResult result) =>
        result.Warnings.Select(warning => new Caution(warning.Code, warning.Message));

    public static Block Headline(AnalysisResult result) =>
        result.Pf is null ? NoAnswer : new Answer([$"β = {Digits.Beta(result)}", $"pf = {Digits.Pf(result)}"]);

    public static Prose NoAnswer => new("No answer.", Tone.Bad);

    private static Prose Expansion(FieldSummary summary)
    {
        var unit = summary.Field.Function.Unit;
        var leftOut = summary.Factor.LeftOut == 0 ? "nothing is left out"
            : $"its variances and correlations are right to {Words.Number(summary.Factor.LeftOut, 1)}";
        var range = summary.Values is not { } values ? ""
            : $" At the design point it runs from {Digits.Value(unit.FromSI(values.Min()), 4)} to " +
              $"{Digits.Quantity(unit.FromSI(values.Max()), unit.Symbol, 4)}.";
        return new(
            $"{summary.Name} at {Words.Count(summary.Field.Positions.Length, "position")} takes " +
            $"{Words.Count(summary.Field.Modes.Count, "mode")} ({summary.Factor.Method}); {leftOut}.{range}",
            Tone.Quiet);
    }
}
