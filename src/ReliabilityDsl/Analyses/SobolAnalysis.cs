using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Variance;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class SobolAnalysis : VarianceAnalysis
{
    public override string Name => "sobol";

    public override string Title => "Sobol′ indices";

    public override string Summary =>
        "The share of the variance of a number or a condition that each independent input causes alone, and in all, with intervals.";

    public override IEnumerable<string> FieldNames => new SobolResult().Fields().Names;

    protected override VarianceResult Run(Problem problem, Inputs inputs, VarianceSettings settings, RunContext context)
    {
        if (inputs.Clusters is not [var cluster, ..])
            return new VarianceStudy(problem, inputs, new SobolScheme(inputs.Names), settings, context).Run();
        var dependent = cluster.Select(k => inputs.Names[inputs.InputOf[k]]).Distinct();
        return new SobolResult { Seed = settings.Seed, Warnings = [VarianceWarnings.DependentInputs(dependent)] };
    }
}
