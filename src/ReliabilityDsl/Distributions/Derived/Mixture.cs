using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Distributions.Derived;

/// <summary>F = Σ wᵢ·Fᵢ.</summary>
internal sealed class Mixture : InvertedByTails
{
    private readonly Distribution[] parts;
    private readonly double[] weights, logWeights;

    private Mixture(Distribution[] parts, double[] weights)
    {
        this.parts = parts;
        this.weights = weights;
        logWeights = Array.ConvertAll(weights, Math.Log);
        Lower = parts.Min(part => part.Lower);
        Upper = parts.Max(part => part.Upper);
        IsDiscrete = parts.All(part => part.IsDiscrete);
        HasAtoms = parts.Any(part => part.HasAtoms);
        Size = Require.Size(1 + parts.Sum(part => part.Size));
    }

    public override IReadOnlyList<ParameterValue> Parameters => [];

    public override double Lower { get; }

    public override double Upper { get; }

    public override double Mean => Average(part => part.Mean);

    public override double StandardDeviation =>
        Mean is var mean && double.IsFinite(mean)
            ? Math.Sqrt(Average(part => Math.Pow(part.StandardDeviation, 2) + Math.Pow(part.Mean - mean, 2)))
            : double.PositiveInfinity;

    /// <summary>Whether no part is itself made from others, so that the moments are quick.</summary>
    internal bool IsOfFamilies => Size == parts.Length + 1;

    internal override bool IsDiscrete { get; }

    internal override bool HasAtoms { get; }

    internal override int Size { get; }

    internal override double ScoreError => parts.Max(part => part.ScoreError);

    internal override (double From, double To) Resolved =>
        parts.Select(part => part.Resolved).Aggregate((a, b) => (Math.Max(a.From, b.From), Math.Min(a.To, b.To)));

    public static Distribution Of(IReadOnlyList<Distribution> parts, IReadOnlyList<double> weights)
    {
        var shares = Require.Shares("weights", weights, parts.Count, "distributions");
        var present = parts.Where((_, i) => shares[i] > 0).ToArray();
        if (present.Length == 1)
            return present[0];
        var mixture = new Mixture(present, Array.FindAll(shares, share => share > 0));
        return mixture.Lower == mixture.Upper ? new Constant(mixture.Lower) : mixture;
    }

    /// <summary>Where there are both discrete and continuous parts, this is the density of the continuous ones.</summary>
    internal override double LogPdf(double x) =>
        LogAverage(
            x, IsDiscrete ? static (part, at) =>
                part.LogPdf(at) : static (part, at) => part.IsDiscrete ? double.NegativeInfinity : part.LogPdf(at));

    internal override double Mass(double x) => HasAtoms ? Average(part => part.Mass(x)) : 0;

    internal override double NextValue(double x) => parts.Min(part => part.NextValue(x));

    /// <summary>The caution of a part that holds much of the tail beyond the point, or of the density at it.</summary>
    internal override ResultWarning? CautionAt(string variable, double z)
    {
        var x = FromNormal(z);
        return parts
            .Where((part, i) => logWeights[i] + (z < 0 ? part.LogCdf(x) - LogCdf(x) : part.LogSf(x) - LogSf(x)) > Math.Log(0.01))
            .Select(part => part.CautionAt(variable, part.ToNormal(x)))
            .FirstOrDefault(caution => caution is not null);
    }

    protected override LogTails Tails(double x)
    {
        var below = double.NegativeInfinity;
        var above = double.NegativeInfinity;
        for (var i = 0; i < parts.Length; i++)
        {
            var part = parts[i].TailsAt(x);
            below = Special.LogSum(below, logWeights[i] + part.Below);
            above = Special.LogSum(above, logWeights[i] + part.Above);
        }

        return below <= above ? LogTails.FromBelow(below) : LogTails.FromAbove(above);
    }

    // The quantile lies between the least and the greatest of the parts' own.
    protected override double Inverse(LogTails target)
    {
        var z = target.ToNormal();
        var least = double.MaxValue;
        var most = double.MinValue;
        foreach (var part in parts)
        {
            var own = Math.Clamp(part.FromNormal(z), double.MinValue, double.MaxValue);
            least = Math.Min(least, own);
            most = Math.Max(most, own);
        }

        if (HasAtoms)
            return FirstReaching(target, least, most);
        var atLeast = Excess(least);
        var atMost = Excess(most);
        var root = atLeast >= 0 ? least : atMost <= 0 ? most : Roots.Find(Excess, least, atLeast, most, atMost);
        return double.IsNegativeInfinity(LogPdf(root)) && root < Upper ? FirstReaching(target, least, root) : root;

        double Excess(double x) => z <= 0 ? LogCdf(x) - target.Below : target.Above - LogSf(x);
    }

    private double FirstReaching(LogTails target, double least, double most) =>
        Reaches(least, target) ? least : Roots.Threshold(x => Reaches(x, target), least, most).After;

    private double Average(Func<Distribution, double> of) => parts.Select((part, i) => weights[i] * of(part)).Sum();

    private double LogAverage(double x, Func<Distribution, double, double> logOf)
    {
        var sum = logWeights[0] + logOf(parts[0], x);
        for (var i = 1; i < parts.Length; i++)
            sum = Special.LogSum(sum, logWeights[i] + logOf(parts[i], x));
        return sum;
    }
}
