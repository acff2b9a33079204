using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Kriging;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

internal sealed class KrigingAnalysis : Analysis
{
    public override string Name => "kriging";

    public override string Summary =>
        "The failure probability from few evaluations, for a limit state that is slow to compute: a Gaussian-process surrogate is " +
        "refined in batches where the sign of g is in doubt. The interval includes the surrogate's error.";

    public override IReadOnlyList<OptionInfo> Options =>
    [
        new("samples", "The most evaluations: 300, or 30 for each variable if that is more. No more than 1,000 are used."),
        new("cov", "Stop when the interval is pf·(1 ± 1.96·cov); 2.5% when left out."),
        new("batch", "How many points are evaluated together: 4, or one for every two variables if that is more."),
        new("seed", "The same seed gives the same points, and so the same answer."),
    ];

    public override IEnumerable<string> FieldNames => new KrigingResult().Fields().Names;

    protected override string InsteadWithEvidence => "Use `solve`, which builds a surrogate where the model is external.";

    public override Solver Configure(AnalysisCall call)
    {
        var settings = new KrigingSettings
        {
            Samples = call.Count("samples"),
            Cov = call.Number("cov", above: 0, below: 0.5) ?? KrigingSettings.DefaultCov,
            Batch = (int?)call.Count("batch", most: 256),
            Seed = call.Seed,
        };
        return (problem, context) => CheckedKriging.Run(problem, settings, context);
    }
}
