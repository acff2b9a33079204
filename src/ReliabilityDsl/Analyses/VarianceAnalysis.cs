using ReliabilityDsl.Binding;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Variance;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Analyses;

/// <summary>An analysis that shares the variance of a quantity or a condition among the inputs.</summary>
internal abstract class VarianceAnalysis : Analysis
{
    public override bool IsMethod => false;

    public override IReadOnlyList<OptionInfo> Options =>
    [
        new("groups", "Lists of variables that each count as one input: `[X; loads]`, or with names, `{ loads = [Q; D] }`."),
        new("precision", "Stop when every 95% interval is within ± this; 0.005 when left out, or 0.002 where that is quick."),
        new("samples", "The most evaluations. When left out, the cap is some seconds of work, or 2,000 runs of an external model."),
        new("seed", "A whole number that picks the random numbers."),
    ];

    public override Solver Configure(AnalysisCall call)
    {
        var settings = new VarianceSettings(call.Count("samples"), call.Number("precision", above: 0, below: 0.5), call.Seed);
        var groups = call.Groups("groups");
        var grouped = new HashSet<RandomVariable>();
        if (groups.SelectMany(group => group.Variables).FirstOrDefault(variable => !grouped.Add(variable)) is { } repeated)
            throw OptionErrors.Wrong(call.SpanOf("groups"), $"{repeated.Name} is listed twice.");
        return (problem, context) =>
        {
            var taken = problem.Variables.Select(Inputs.Declared).Except(grouped).Select(variable => variable.Name).ToHashSet();
            if (groups.FirstOrDefault(group => !taken.Add(group.Name)) is { } namesake)
                throw OptionErrors.Wrong(call.SpanOf("groups"), $"Two inputs would be called {namesake.Name}.");
            var inputs = new Inputs(problem, groups);
            return Run(problem, inputs, settings, context).WithWarnings(inputs.Cautions);
        };
    }

    protected abstract VarianceResult Run(Problem problem, Inputs inputs, VarianceSettings settings, RunContext context);
}
