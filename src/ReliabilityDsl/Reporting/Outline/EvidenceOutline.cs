using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Outline;

/// <summary>What a conditional result says of its evidence.</summary>
internal static class EvidenceOutline
{
    public static IEnumerable<Block> Of(AnalysisResult result)
    {
        // A design shows the result at its value, which says this itself.
        if (result is DesignResult || result.Weight is not { } weight || !double.IsFinite(weight.Log))
            yield break;
        var size = weight.Value is { } value ? Words.Number(value, 4) : $"exp({Digits.Fixed(weight.Log, 2)})";
        var error = weight.Cov > 0 ? $", c.o.v. {Digits.Percent(weight.Cov)}" : "";
        yield return new Prose($"Likelihood of the evidence: {$"{size} {weight.Unit}".TrimEnd()}{error}");
    }
}
