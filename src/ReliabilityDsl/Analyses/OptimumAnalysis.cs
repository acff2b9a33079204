using ReliabilityDsl.Binding;
using ReliabilityDsl.Methods.Optimisation;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Analyses;

internal sealed class MinimizeAnalysis() : OptimumAnalysis(sense: 1)
{
    public override string Name => "minimize";

    public override string Title => "Minimum";

    public override string Summary =>
        "Finds the values of constants that make a number least, such as a cost, while requirements hold. Both may contain analyses.";

    public override string Example => "minimize(a, vary = a, require = [(form g).beta >= 3.8])";
}

internal sealed class MaximizeAnalysis() : OptimumAnalysis(sense: -1)
{
    public override string Name => "maximize";

    public override string Title => "Maximum";

    public override string Summary =>
        "As `minimize`, for the greatest value: the worst pf, say, over constants that are known only to lie within bounds.";

    public override string Example => "maximize((form g).pf, vary = a, lower = 50, upper = 70)";
}

/// <summary>A search for the best values of constants.</summary>
/// <param name="sense">1 for the least objective, −1 for the greatest.</param>
internal abstract class OptimumAnalysis(int sense) : Analysis
{
    public override bool IsMethod => false;

    public override bool TakesObjective => true;

    public override bool Decides => true;

    public override IReadOnlyList<OptionInfo> Options { get; } =
    [
        new("vary", "The top-level constant to vary, or a list of up to 50. All that depends on them follows."),
        new("lower", "The least value of each, or one for all; no bound is needed."),
        new("upper", "The greatest value of each, or one for all; no bound is needed."),
        new(DeferredValue.Requirements, "A condition that must hold, or a list of them: `[(form g).beta >= 3.8; h <= 3 * b]`."),
        new("among", "The only values that some may take, as pairs: `[(h, [200; 250; 300])]`. For a single constant, just its list."),
        new("starts", "From how many points to search; from 2 to 20 when left out, by the size of the problem."),
        new("verify", "Whether to check FORM's answers at the optimum with `solve`; true when left out, but for external models."),
        new("seed", "A whole number that picks the random numbers of that check."),
    ];

    public override IEnumerable<string> FieldNames => new OptimumResult(Name).Fields().Names;

    public override Solver Configure(AnalysisCall call)
    {
        var constants = call.Has("vary") ? call.Constants("vary") : [call.Constant("vary")];
        if (constants.Count is 0 or > Optimiser.MostConstants)
        {
            throw OptionErrors.Wrong(
                call.SpanOf("vary"),
                $"`{Name}` varies from 1 to {Words.Count(Optimiser.MostConstants)} constants, not {Words.Count(constants.Count)}.");
        }

        var lower = call.MeasureOfEach("lower", constants);
        var upper = call.MeasureOfEach("upper", constants);
        var choices = call.MeasuresOfEach("among", constants);
        var variables = constants.Select((constant, i) =>
            VariableOf(call, constant, lower?[i] ?? double.NegativeInfinity, upper?[i] ?? double.PositiveInfinity, choices[i]));
        var goal = new Goal(Name, sense, [.. variables], call.Goal(constants))
        {
            Starts = (int?)call.Count("starts", most: Optimiser.MostStarts),
            Verifies = call.Flag("verify"),
            Seed = call.Seed,
        };
        return (_, context) => Optimiser.Run(goal, context);
    }

    private DesignVariable VariableOf(AnalysisCall call, VariedConstant constant, double lower, double upper, IReadOnlyList<double>? listed)
    {
        var name = constant.Name;
        if (lower > upper || double.IsPositiveInfinity(lower) || double.IsNegativeInfinity(upper))
            throw OptionErrors.Wrong(call.SpanOf(call.Has("upper") ? "upper" : "lower"), $"The bounds of {name} leave it no value.");
        var start = Math.Clamp(constant.Value, lower, upper);
        if (!double.IsFinite(start))
            throw OptionErrors.Wrong(call.SpanOf("vary"), $"`{Name}` starts from the value of {name}, which must be finite.");
        if (listed is null && lower < upper)
            return new(name, constant.Unit, start, lower, upper, Choices: null);

        // Equal bounds are a list of one.
        List<double> choices = [.. (listed ?? [start]).Where(value => value >= lower && value <= upper).Distinct().Order()];
        if (choices.Count is 0 or > Optimiser.MostChoices || !choices.TrueForAll(double.IsFinite))
        {
            throw OptionErrors.Wrong(
                call.SpanOf("among"),
                $"`among` must give {name} from 1 to {Words.Count(Optimiser.MostChoices)} finite values within its bounds.",
                "Name only the constants that are limited, as in `among = [(h, [200; 250; 300])]`.");
        }

        return new(name, constant.Unit, choices.MinBy(value => Math.Abs(value - start)), choices[0], choices[^1], choices);
    }
}
