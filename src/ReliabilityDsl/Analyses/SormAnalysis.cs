using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class SormAnalysis : Analysis
{
    public override string Name => "sorm";

    public override string Title => "SORM";

    public override string Summary =>
        "Second-order reliability: FORM, corrected for the curvature of g = 0 at the design point " +
        "by Breitung's, Hohenbichler's and Tvedt's formulas.";

    public override IReadOnlyList<OptionInfo> Options => FormAnalysis.SearchOptions;

    public override MethodKind Kind => MethodKind.DesignPoint;

    public override IEnumerable<string> FieldNames => SormResult.FieldNames;

    public override Solver Configure(AnalysisCall call)
    {
        var settings = FormAnalysis.ReadSearch(call);
        return (problem, context) => Sorm.Run(problem, settings, context);
    }
}
