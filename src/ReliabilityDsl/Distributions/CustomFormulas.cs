namespace ReliabilityDsl.Distributions;

/// <summary>
/// What states a custom distribution: a density, a CDF and/or its complement, or a quantile function. Each must be thread-safe.
/// </summary>
public sealed record CustomFormulas
{
    /// <summary>The density, or any multiple of it.</summary>
    public Func<double, double>? Pdf { get; init; }

    /// <summary>P(X ≤ x).</summary>
    public Func<double, double>? Cdf { get; init; }

    /// <summary>P(X &gt; x). Unlike <see cref="Cdf"/>, it can resolve the far upper tail.</summary>
    public Func<double, double>? Sf { get; init; }

    /// <summary>The x with P(X ≤ x) = p.</summary>
    public Func<double, double>? Quantile { get; init; }

    /// <summary>The lower end of the support.</summary>
    public double Lower { get; init; } = double.NegativeInfinity;

    /// <summary>The upper end of the support.</summary>
    public double Upper { get; init; } = double.PositiveInfinity;

    /// <summary>Places that deserve a close look, such as a narrow peak or a kink. Wrong guesses do no harm.</summary>
    public IReadOnlyList<double> Landmarks { get; init; } = [];

    /// <summary>The exact derivative of <see cref="Cdf"/>, else of <see cref="Sf"/>, else of <see cref="Quantile"/>.</summary>
    internal Func<double, double>? Derivative { get; init; }
}
