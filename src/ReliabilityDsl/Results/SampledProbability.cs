namespace ReliabilityDsl.Results;

/// <summary>The rough pf from the short sample that FORM and SORM are checked against, with its standard error.</summary>
internal readonly record struct SampledProbability(double Pf, double Error)
{
    /// <summary>The c.o.v. of the rarer of failure and survival; NaN where the sample held none of it.</summary>
    public double Cov => Error / Math.Min(Pf, 1 - Pf);
}
