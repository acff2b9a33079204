using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class FosmAnalysis : Analysis
{
    public override string Name => "fosm";

    public override string Title => "FOSM";

    public override string Summary =>
        "The mean-value method: β is the mean of g over its sd, with g linearised at the means. " +
        "Exact only for a linear g of normal variables.";

    public override IReadOnlyList<OptionInfo> Options =>
        [.. FormAnalysis.SearchOptions.Select(option => option with { Meaning = "Has no effect, since nothing is iterated." })];

    public override MethodKind Kind => MethodKind.Moments;

    public override IEnumerable<string> FieldNames => FosmResult.FieldNames;

    public override Solver Configure(AnalysisCall call)
    {
        _ = FormAnalysis.ReadSearch(call);
        return (problem, _) => Fosm.Run(problem);
    }
}
