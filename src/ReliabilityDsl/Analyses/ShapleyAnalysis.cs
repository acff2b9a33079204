using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Variance;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class ShapleyAnalysis : VarianceAnalysis
{
    public override string Name => "shapley";

    public override string Title => "Shapley effects";

    public override string Summary =>
        "Each input's share of the variance of a number or a condition, with intervals. The shares sum to 1, for dependent inputs too.";

    public override IEnumerable<string> FieldNames => new ShapleyResult().Fields().Names;

    protected override VarianceResult Run(Problem problem, Inputs inputs, VarianceSettings settings, RunContext context) =>
        new VarianceStudy(problem, inputs, new ShapleyScheme(inputs.Names), settings, context).Run();
}
