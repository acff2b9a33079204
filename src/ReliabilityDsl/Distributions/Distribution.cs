using ReliabilityDsl.Results;

namespace ReliabilityDsl.Distributions;

/// <summary>One distribution with all its parameters fixed. Immutable and thread-safe.</summary>
public abstract class Distribution
{
    /// <summary>The family as a script spells it.</summary>
    public abstract string Name { get; }

    /// <summary>The native parameters, derived where the script gave moments.</summary>
    public abstract IReadOnlyList<ParameterValue> Parameters { get; }

    /// <summary>The lower end of the support.</summary>
    public virtual double Lower => double.NegativeInfinity;

    /// <summary>The upper end of the support.</summary>
    public virtual double Upper => double.PositiveInfinity;

    /// <summary>The mean; not finite where it does not exist.</summary>
    public abstract double Mean { get; }

    /// <summary>The standard deviation; not finite where it does not exist, and 0 for a constant.</summary>
    public abstract double StandardDeviation { get; }

    /// <summary>Whether all its probability is on separate values.</summary>
    internal virtual bool IsDiscrete => false;

    /// <summary>Whether all its probability is on one value, <see cref="Mean"/>.</summary>
    internal virtual bool IsConstant => false;

    /// <summary>The density, or the probability of x for a discrete distribution.</summary>
    public abstract double Pdf(double x);

    /// <summary>P(X ≤ x).</summary>
    public abstract double Cdf(double x);

    /// <summary>P(X &gt; x).</summary>
    public abstract double Sf(double x);

    /// <summary>The x with P(X ≤ x) = p.</summary>
    public abstract double Quantile(double p);

    /// <summary>The x with P(X &gt; x) = p.</summary>
    public abstract double Isf(double p);

    /// <summary>x(z) = F⁻¹(Φ(z)), through the nearer tail.</summary>
    internal virtual double FromNormal(double z) => z <= 0 ? Quantile(Phi(z)) : Isf(Phi(-z));

    /// <summary>x′(z) = φ(z)/f(x), given x = x(z).</summary>
    internal virtual double NormalSlope(double z, double x) => IsDiscrete ? 0 : Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI) / Pdf(x);

    /// <summary>x″(z) = −x′·(z + x′·f′(x)/f(x)), given x and x′.</summary>
    internal virtual double NormalCurvature(double z, double x, double slope) =>
        (NormalSlope(z + 1e-5, FromNormal(z + 1e-5)) - NormalSlope(z - 1e-5, FromNormal(z - 1e-5))) / 2e-5;

    /// <summary>The values of a discrete distribution with their probabilities, rising; null if there are more than <paramref name="most"/>.</summary>
    internal virtual IReadOnlyList<(double Value, double Probability)>? Atoms(int most) => null;

    /// <summary>Why an answer that rests on this distribution at x(z) is doubtful, if it is.</summary>
    internal virtual ResultWarning? CautionAt(string variable, double z) => null;

    private static double Phi(double z) => MathNet.Numerics.Distributions.Normal.CDF(0, 1, z);
}

/// <summary>A parameter of a distribution with its value.</summary>
/// <param name="Name">As a script spells it.</param>
/// <param name="Value">In SI, where it has a unit.</param>
/// <param name="UnitPower">The power of the variable's unit that it carries: 1 for a location or a scale, 0 for a shape, −1 for a rate.</param>
public readonly record struct ParameterValue(string Name, double Value, int UnitPower);
