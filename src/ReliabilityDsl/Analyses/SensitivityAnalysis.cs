using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Methods.RareEvents;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class SensitivityAnalysis : Analysis
{
    public override string Name => "sensitivity";

    public override string Summary =>
        "The derivatives of β and pf by each variable's mean and sd and by chosen constants, with elasticities: by FORM, or by sampling.";

    public override string Example => "sensitivity(g, to = [a; b])";

    public override bool IsMethod => false;

    public override IReadOnlyList<OptionInfo> Options =>
    [
        new("to", "Top-level constants to differentiate by, wherever they enter; none when left out."),
        new("method", "\"form\" or \"sampling\". When left out FORM, unless it has no answer or its own check contradicts it."),
        new("samples", "For sampling, about how many evaluations to spend; when left out, up to some seconds of work."),
        new("seed", "For sampling, a whole number that picks the random numbers."),
        .. FormAnalysis.SearchOptions,
    ];

    public override IEnumerable<string> FieldNames => SensitivityResult.FieldNames;

    protected override string InsteadWithEvidence => "Use `form` for the importance of each variable, and `sweep` for a constant.";

    public override Solver Configure(AnalysisCall call)
    {
        var search = FormAnalysis.ReadSearch(call);
        var sampling = new RareSettings(call.Count("samples"), Seed: call.Seed);
        List<SensitivityTarget> constants =
            [.. call.Constants("to").DistinctBy(each => each.Name)
                .Select(each => new SensitivityTarget(each.Name, each.Value, each.Unit, each.At))];
        var method = call.Choice("method", "form", "sampling");
        if (method != "sampling")
        {
            // A script that tunes the search has asked for FORM.
            var wantsForm = method is not null || FormAnalysis.SearchOptions.Any(option => call.Has(option.Name));
            return (problem, context) => SensitivityChoice.Run(problem, constants, search, wantsForm ? null : sampling, context);
        }

        return (problem, context) => problem.LimitState.IsExpensive
            ? throw OptionErrors.Wrong(
                call.SpanOf("method"), "Sampled derivatives take millions of evaluations, too many for an external model.", "Use \"form\".")
            : SampledSensitivity.Run(problem, constants, sampling, context);
    }
}
