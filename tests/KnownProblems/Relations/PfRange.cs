using ReliabilityDsl.Results;

namespace ReliabilityDsl.KnownProblems.Relations;

/// <summary>The values of pf that an answer allows. Two answers disagree if their ranges do not meet.</summary>
internal readonly record struct PfRange(double Low, double High)
{
    // A normal error is beyond this once in 150,000 times.
    private const double StandardErrors = 4.5;

    // The relative error of a closed form, and of the numbers in its script.
    private const double Rounding = 1e-6;

    public static PfRange Exactly(double pf) => Around(pf, 1 + Rounding);

    public static PfRange Around(double pf, double factor) => new(pf / factor, pf * factor);

    /// <summary>The root of a Poisson count has a standard deviation of ½, even where it is small. A binomial's is less.</summary>
    public static PfRange OfCount(McsResult plain)
    {
        var low = Math.Max(0, Math.Sqrt(plain.Failures) - (StandardErrors / 2));
        var high = Math.Sqrt(plain.Failures + plain.Undefined + 1) + (StandardErrors / 2);
        return new(low * low / plain.Samples, high * high / plain.Samples);
    }

    /// <summary>A method's own 95% interval, stretched on ln pf from 1.96 standard errors to 4.5.</summary>
    public static PfRange OfEstimate(SamplingResult estimate)
    {
        var (low, high) = estimate.Ci95!.Value;
        var pf = estimate.Pf!.Value;
        var stretch = StandardErrors / 1.96;
        return pf > 0 ? new(pf * Math.Pow(low / pf, stretch), pf * Math.Pow(high / pf, stretch)) : new(0, high * stretch * stretch);
    }

    public bool Meets(PfRange other) => Low <= other.High && other.Low <= High;

    public override string ToString() => FormattableString.Invariant($"[{Low:G4}, {High:G4}]");
}
