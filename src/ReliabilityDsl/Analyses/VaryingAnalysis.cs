using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Design;

namespace ReliabilityDsl.Analyses;

/// <summary>An analysis that runs a method at several values of one constant.</summary>
internal abstract class VaryingAnalysis : Analysis
{
    protected static readonly OptionInfo Vary = new("vary", "The top-level constant to vary. All that depends on it follows.");

    protected static readonly OptionInfo Method =
        new("method", "The analysis to run at each value, such as `sorm`, `solve` or `mcs(samples = 1e5)`; `form` when left out.");

    public override bool IsMethod => false;

    // The evidence follows the constant with the rest of the subject, and the method conditions on it or refuses.
    protected override Solver ConfigureGiven(AnalysisCall call) => Configure(call);

    protected static ParameterStudy ReadStudy(AnalysisCall call, VariedConstant constant)
    {
        var (analysis, solver) = call.Method("method", "form");
        return new ParameterStudy(
            constant.Name, constant.Unit, constant.At, analysis.Name, analysis.Kind, analysis.FieldNames, solver.Invoke);
    }
}
