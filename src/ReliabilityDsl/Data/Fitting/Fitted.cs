using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Distributions.Estimation;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;
using ReliabilityDsl.Units;

namespace ReliabilityDsl.Data;

/// <summary>A distribution that remembers the data it was fitted to, so that it can tell when an answer rests far outside them.</summary>
internal sealed class Fitted(Distribution inner, Sample sample, Unit unit) : Forwarding(inner)
{
    // A return period a hundred times as long as the record.
    private const double Rarer = 100;

    private static readonly Code OutsideData = new(
        "outside-the-data",
        "The design point of a fitted variable lies beyond the data by more than half their range, or where the fit gives a probability " +
        "below 1/(100·n). There the answer comes from the choice of family and not from the observations: families that fit equally " +
        "well can differ in pf by orders of magnitude. Choose the family on physical grounds, and try others.");

    public required Func<string, double, ResultWarning?> AdviceBy { get; init; }

    internal override ResultWarning? AdviceAt(string variable, double z) => AdviceBy(variable, z);

    internal override ResultWarning? CautionAt(string variable, double z)
    {
        var x = FromNormal(z);
        var isFar = Math.Max(sample.Least - x, x - sample.Greatest) > (sample.Greatest - sample.Least) / 2;
        var isRare = StandardNormal.Sf(Math.Abs(z)) < 1 / (Rarer * sample.Count);
        return !isFar && !isRare ? base.CautionAt(variable, z) : OutsideData.Warning(
            $"The design point has {variable} = {Fit.Show(x, unit, 4)}, {(isFar ? "far outside" : "much rarer than")} the " +
            $"{Words.Count(sample.Count, "value")} that it was fitted to ({Fit.Show(sample.Least, unit, 4)} to " +
            $"{Fit.Show(sample.Greatest, unit, 4)}). " +
            $"The answer rests on the tail of {Name}, which the data cannot confirm.");
    }
}
