namespace ReliabilityDsl.Calculus;

/// <summary>What an operation needs to tell its own work.</summary>
/// <param name="OfFunction">The nanoseconds of one value of the script's function, in a block.</param>
/// <param name="Typical">The operands at the variables' medians, where the values that it takes are counted; null if unknown.</param>
internal sealed record Workload(double OfFunction, double[]? Typical)
{
    // A derivative's graph is about this many times as large as the function's.
    private const double GrowthOfDerivative = 3;

    public Workload OfDerivative => this with { OfFunction = GrowthOfDerivative * OfFunction };
}
