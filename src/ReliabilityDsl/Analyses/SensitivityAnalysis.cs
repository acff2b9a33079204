using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class SensitivityAnalysis : Analysis
{
    public override string Name => "sensitivity";

    public override string Summary =>
        "FORM, with the derivatives and elasticities of β to each variable's mean and sd and to chosen constants, and omission factors.";

    public override string Example => "sensitivity(g, to = [a; b])";

    public override bool IsMethod => false;

    public override IReadOnlyList<OptionInfo> Options =>
        [new("to", "Top-level constants to differentiate by, wherever they enter; none when left out."), .. FormAnalysis.SearchOptions];

    public override IEnumerable<string> FieldNames => SensitivityResult.FieldNames;

    protected override string InsteadWithEvidence => "Use `form` for the importance of each variable, and `sweep` for a constant.";

    public override Solver Configure(AnalysisCall call)
    {
        var settings = FormAnalysis.ReadSearch(call);
        List<SensitivityTarget> constants =
            [.. call.Constants("to").DistinctBy(each => each.Name)
                .Select(each => new SensitivityTarget(each.Name, each.Value, each.Unit, each.At))];
        return (problem, context) => Sensitivity.Run(problem, constants, settings, context);
    }
}
