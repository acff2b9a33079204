using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>A contour by its extreme points.</summary>
internal static class ContourOutline
{
    public static IEnumerable<Block> Of(ContourResult contour)
    {
        if (contour.Max is not { } max)
            return [ResultOutline.NoAnswer];
        var order = contour.Order.Select((name, i) => i == 0 ? name : $"{name} given {Words.List(contour.Order.Take(i))}");
        var extremes = max.Keys.SelectMany(name => new Extreme[]
        {
            new($"Largest {name}", contour.AtMax![name]), new($"Smallest {name}", contour.AtMin![name]),
        });
        var table = Table.Of(extremes).Text("Point", extreme => extreme.Title);
        foreach (var name in max.Keys)
            table.Number(DesignOutline.WithUnit(name, max.UnitOf(name)), extreme => Digits.Value(extreme.Point[name]));
        return
        [
            Answer.Of(contour.Finding),
            new Prose(
                $"Inverse FORM at a probability of {Digits.Probability(contour.Probability)}, β = {Digits.Beta(contour)}. " +
                $"The order is {string.Join(", then ", order)}.",
                Tone.Quiet),
            table.Build() with { Footnote = $"--csv and --json give all {Words.Count(contour.Points.Count)} points." },
        ];
    }

    private sealed record Extreme(string Title, NamedValues Point);
}
