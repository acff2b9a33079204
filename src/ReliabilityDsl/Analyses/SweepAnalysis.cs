using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Analyses;

internal sealed class SweepAnalysis : VaryingAnalysis
{
    public override string Name => "sweep";

    public override string Summary => "Runs a method at each of a list of values of a constant, such as a size or a time.";

    public override string Example => "sweep(g, vary = a, over = [50..5..70])";

    public override IReadOnlyList<OptionInfo> Options { get; } = [Vary, new("over", "The values to give it."), Method];

    public override IEnumerable<string> FieldNames => ["vary", "using", "points"];

    public override Solver Configure(AnalysisCall call)
    {
        var constant = call.Constant("vary");
        if (call.Measures("over", constant.Unit) is not { Count: > 0 } values)
            throw OptionErrors.Wrong(
                call.SpanOf("over"), $"`sweep` needs some values for {constant.Name}.", "Write `over = [50..5..70]`, say.");
        if (values.Count > Sweep.MostPoints)
            throw OptionErrors.Wrong(
                call.SpanOf("over"), $"A sweep has at most {Words.Count(Sweep.MostPoints)} values, not {Words.Count(values.Count)}.");
        var study = ReadStudy(call, constant);
        return (_, context) => Sweep.Run(study, values, context);
    }
}
