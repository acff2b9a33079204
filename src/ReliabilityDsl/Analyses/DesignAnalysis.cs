using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Numerics;

namespace ReliabilityDsl.Analyses;

internal sealed class DesignAnalysis : Analysis
{
    public override string Name => "design";

    public override string Summary => "Finds the value of a constant, such as a size, at which g has a target β or pf.";

    public override string Example => "design(g, vary = a, beta = 3.8)";

    public override bool IsMethod => false;

    public override bool Decides => true;

    public override IReadOnlyList<OptionInfo> Options { get; } =
    [
        new("vary", "The top-level constant to vary. All that depends on it follows."),
        new("beta", "The target reliability index."),
        new("pf", "The target probability of failure, in place of `beta`."),
        new("method", "The analysis to run at each value, such as `sorm`, `solve` or `mcs(samples = 1e5)`; `form` when left out."),
        new("lower", "The least value to consider; no bound is needed."),
        new("upper", "The greatest value to consider; no bound is needed."),
    ];

    public override IEnumerable<string> FieldNames =>
        All.Where(analysis => analysis.IsMethod).SelectMany(analysis => analysis.FieldNames)
            .Union(["vary", "value", "valueCi95", "targetBeta", "using"]);

    public override Solver Configure(AnalysisCall call)
    {
        var constant = call.Constant("vary");
        var lower = call.Measure("lower", constant.Unit) ?? double.NegativeInfinity;
        var upper = call.Measure("upper", constant.Unit) ?? double.PositiveInfinity;
        if (!(lower < upper))
            throw OptionErrors.Wrong(call.SpanOf("upper"), "`upper` must be above `lower`.");
        if (!double.IsFinite(Math.Clamp(constant.Value, lower, upper)))
            throw OptionErrors.Wrong(call.SpanOf("vary"), $"`design` starts from the value of {constant.Name}, which must be finite.");
        var (method, solver) = call.Method("method", "form");
        var study = new ParameterStudy(
            constant.Name, constant.Unit, constant.At, method.Name, method.Kind, method.FieldNames, solver.Invoke)
        {
            Symbolic = () => call.SubjectOver([constant], [Math.Clamp(constant.Value, lower, upper)]),
        };
        var settings = new SizingSettings(constant.Value, ReadTarget(call), lower, upper);
        return (problem, context) => Sizing.Run(study, settings, problem, context);
    }

    // The evidence follows the constant with the rest of the subject, and the method conditions on it or refuses.
    protected override Solver ConfigureGiven(AnalysisCall call) => Configure(call);

    private static double ReadTarget(AnalysisCall call) => (call.Number("beta"), call.Number("pf", above: 0, below: 1)) switch
    {
        ({ } beta, null) => beta,
        (null, { } pf) => -StandardNormal.Quantile(pf),
        (null, null) => throw OptionErrors.Wrong(call.Span, "`design` needs a target.", "Add `beta = 3.8`, say, or `pf = 1e-4`."),
        _ => throw OptionErrors.Wrong(call.SpanOf("pf"), "`beta` and `pf` both state the target.", "Keep one of them."),
    };
}
