using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Conditioning;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class FormAnalysis : Analysis
{
    public static IReadOnlyList<OptionInfo> SearchOptions { get; } =
    [
        new("maxIterations", "The most steps that the search for the design point may take; 500 when left out."),
        new("tolerance",
            "How exactly to find the design point, as a fraction of max(1, β); 1e-8 when left out, 3e-3 for an external model."),
        new("prove",
            "If true, work for some seconds, not just a moment, on proving that no point of the surface is nearer: see `isNearest`."),
    ];

    public override string Name => "form";

    public override string Title => "FORM";

    public override string Summary =>
        "First-order reliability: finds the design point, the most likely way to fail, and gives pf = Φ(−β) from its distance β.";

    public override IReadOnlyList<OptionInfo> Options => SearchOptions;

    public override MethodKind Kind => MethodKind.DesignPoint;

    public override IEnumerable<string> FieldNames => FormResult.FieldNames.Concat(SystemFormResult.SystemFieldNames);

    public static SearchSettings ReadSearch(AnalysisCall call) => new()
    {
        MaxIterations = (int)(call.Count("maxIterations", most: 1_000_000) ?? SearchSettings.DefaultIterations),
        Tolerance = call.Number("tolerance", above: 0, below: 1),
        ProofWork = call.Flag("prove") == true ? BudgetPlan.LongProof : BudgetPlan.MomentOfProof,
    };

    public override Solver Configure(AnalysisCall call)
    {
        var settings = ReadSearch(call);
        return (problem, context) => Form.Run(problem, settings, context);
    }

    protected override Solver ConfigureGiven(AnalysisCall call)
    {
        var settings = ReadSearch(call);
        return (problem, context) => GivenForm.Run(problem, settings, context);
    }
}
