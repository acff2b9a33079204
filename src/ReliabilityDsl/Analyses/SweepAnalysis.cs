using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Budgets;
using ReliabilityDsl.Methods.Design;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Analyses;

internal sealed class SweepAnalysis : Analysis
{
    public override string Name => "sweep";

    public override string Summary =>
        "Runs a method at each of a list of values of a constant, such as a size or a time, or at each pair of values of two.";

    public override string Example => "sweep(g, vary = a, over = [50..5..70])";

    public override bool IsMethod => false;

    public override IReadOnlyList<OptionInfo> Options { get; } =
    [
        new("vary", "The top-level constant to vary, or a list of two. All that depends on them follows."),
        new("over", "The values to give it; for two constants, a list of values for each."),
        new("method",
            "The analysis to run at each value, such as `sorm` or `mcs(samples = 1e5)`; `form` when left out. " +
            "`design(vary = W, beta = 3.8)` makes a design chart, and so does `minimize(…)` where the subject is a cost."),
    ];

    public override IEnumerable<string> FieldNames => ["vary", "using", "points"];

    public override Solver Configure(AnalysisCall call)
    {
        var constants = call.Has("vary") ? call.Constants("vary") : [call.Constant("vary")];
        if (constants.Count is not (1 or 2))
            throw OptionErrors.Wrong(call.SpanOf("vary"), $"`sweep` varies one constant or two, not {Words.Count(constants.Count)}.");
        List<SweepAxis> axes = [.. constants.Zip(call.MeasuresOfEach("over", constants), AxisOf)];
        var count = axes.Aggregate(1L, (product, axis) => product * axis.Values.Count);
        if (count > Sweep.MostPoints)
            throw OptionErrors.Wrong(
                call.SpanOf("over"), $"A sweep has at most {Words.Count(Sweep.MostPoints)} values, not {Words.Count(count)}.");
        var (method, solver) = call.Method("method", "form", mayDecide: true);
        var plan = new SweepPlan(axes, method.Name, method.FieldNames, call.MethodAt("method", constants, method, solver));
        var seeksDesignPoint = method is { IsMethod: true, Kind: MethodKind.DesignPoint };
        return (problem, context) => Sweep.Run(
            seeksDesignPoint && SearchProfile.For(problem.LimitState).ProbesAroundPoint ? plan with { Checks = Shared() } : plan, context);

        SharedChecks Shared() =>
            new(values => call.SubjectAt(constants, values), () => call.SubjectOver(constants, axes.ConvertAll(axis => axis.Values[0])));

        SweepAxis AxisOf(VariedConstant constant, IReadOnlyList<double>? values) => values is { Count: > 0 }
            ? new(constant.Name, constant.Unit, values)
            : throw OptionErrors.Wrong(
                call.SpanOf("over"), $"`sweep` needs some values for {constant.Name}.", "Write `over = [50..5..70]`, say.");
    }

    // The evidence follows the constants with the rest of the subject, and the method conditions on it or refuses.
    protected override Solver ConfigureGiven(AnalysisCall call) => Configure(call);
}
