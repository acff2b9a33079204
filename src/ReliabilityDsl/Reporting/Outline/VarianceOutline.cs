using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>The shares that <c>sobol</c> and <c>shapley</c> found.</summary>
internal static class VarianceOutline
{
    public static IEnumerable<Block> Of(VarianceResult result, Detail detail) => result switch
    {
        SobolResult { Converged: true } sobol => [Subject(result), Of(sobol, detail), Reading(sobol)],
        ShapleyResult { Converged: true } shapley => [Subject(result), Of(shapley, detail)],
        _ => [ResultOutline.NoAnswer],
    };

    private static Prose Subject(VarianceResult result)
    {
        var unit = result.ValueUnit.Symbol;
        var subject = result.IsOfEvent
            ? $"Of an event with probability {Digits.Probability(result.Mean, 3)}"
            : $"Of a quantity with mean {Digits.Quantity(result.Mean, unit, 4)} and sd {Digits.Quantity(result.Sd, unit, 3)}";
        return new Prose($"{subject}; {Words.Count(result.Evaluations, "evaluation")}, seed {Digits.Whole(result.Seed)}", Tone.Quiet);
    }

    private static Table Of(SobolResult result, Detail detail) =>
        Table.Of(result.Total!.Keys).Folded(detail.Rows, name => result.Total[name])
        .Text("Input", name => name)
        .Number("First order", name => Digits.Fixed(result.FirstOrder![name], 3))
        .Number("95% interval", name => Range(result.FirstOrderCi95![name]))
        .Number("Total", name => Digits.Fixed(result.Total[name], 3))
        .Number("95% interval", name => Range(result.TotalCi95![name]))
        .Bar(name => result.Total[name])
        .Build();

    private static Table Of(ShapleyResult result, Detail detail) =>
        Table.Of(result.Shares!.Keys).Folded(detail.Rows, name => result.Shares[name])
        .Text("Input", name => name)
        .Number("Share", name => Digits.Fixed(result.Shares[name], 3))
        .Number("95% interval", name => Range(result.SharesCi95![name]))
        .Bar(name => Math.Clamp(result.Shares[name], 0, 1))
        .Build();

    private static Prose Reading(SobolResult result) => new(
        $"Inputs acting alone cause {Digits.Fixed(100 * Math.Min(1, result.FirstOrder!.Values.Sum()), 0)}% of the variance, and " +
        "interactions the rest. An input whose total is near 0 could be a constant.",
        Tone.Quiet);

    // Rounded outwards, so that it still holds the index.
    private static string Range(Interval interval) =>
        $"{Digits.Fixed(Math.Floor(1000 * interval.Low) / 1000, 3)} to {Digits.Fixed(Math.Ceiling(1000 * interval.High) / 1000, 3)}";
}
