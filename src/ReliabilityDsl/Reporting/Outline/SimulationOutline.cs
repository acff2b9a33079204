using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>What <c>simulate</c> found of each quantity.</summary>
internal static class SimulationOutline
{
    private const int LargestMatrix = 10;

    public static IEnumerable<Block> Of(SimulationResult result, Detail detail)
    {
        if (!result.Converged)
            yield return ResultOutline.NoAnswer;
        else if (result.Quantities is [_])
            yield return Answer.Of(result.Finding);
        var undefined = result.Undefined > 0 ? $", {Words.Count(result.Undefined)} undefined" : "";
        var kept = result.Weight is null ? "" : $" of the posterior, all independent, from {Words.Count(result.Evaluations, "draw")}";
        yield return new Prose($"{Words.Count(result.Samples, "sample")}{kept}{undefined}, seed {Digits.Whole(result.Seed)}", Tone.Quiet);
        if (!result.Converged)
            yield break;

        yield return ByQuantity(result, detail, "Quantity")
            .Number("Mean", quantity => Digits.Value(quantity.Mean))
            .Number("± error", quantity => Digits.Value(quantity.MeanError, 2))
            .Number("sd", quantity => Digits.Value(quantity.Sd, 4))
            .Number("Min", quantity => Digits.Value(quantity.Min, 4))
            .Number("Max", quantity => Digits.Value(quantity.Max, 4))
            .Text("Unit", quantity => quantity.Unit)
            .Number("Skewness", quantity => Digits.Fixed(quantity.Skewness, 2))
            .Build();
        foreach (var columns in Enumerable.Range(0, result.Probabilities.Count).Chunk(9).Take(detail.Rows))
        {
            var table = ByQuantity(result, detail, "Quantiles");
            foreach (var i in columns)
                table.Number(Words.Percent(result.Probabilities[i], 6), quantity => Quantile(quantity, i));
            yield return table.Build();
        }

        if (result.Correlation is { } correlation)
            yield return Matrix("Correlation", [.. result.Quantities.Select(quantity => quantity.Name)], correlation);
    }

    /// <summary>The lower triangle of a correlation matrix, or of its leading corner.</summary>
    public static Table Matrix(string title, IReadOnlyList<string> names, IReadOnlyList<IReadOnlyList<double>> rows)
    {
        var shown = Enumerable.Range(0, Math.Min(names.Count, LargestMatrix)).ToList();
        var table = shown.Aggregate(
            Table.Of(shown).Text(title, row => names[row]),
            (built, column) => built.Number(names[column], row => column <= row ? Digits.Fixed(rows[row][column], 3) : "")).Build();
        return names.Count > shown.Count
            ? table with { Footnote = $"The first {LargestMatrix} of {Words.Count(names.Count)}; --json has the whole matrix." }
            : table;
    }

    private static string Quantile(QuantitySummary quantity, int index) =>
        index < quantity.Quantiles.Count ? Digits.Value(quantity.Quantiles[index].Value, 4) : "";

    private static TableBuilder<QuantitySummary> ByQuantity(SimulationResult result, Detail detail, string title) =>
        Table.Of(result.Quantities).Folded(detail.Rows).Text(title, quantity => quantity.Name);
}
