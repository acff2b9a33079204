namespace ReliabilityDsl.Methods.Kriging;

/// <summary>A probability on the surrogate, with the bounds that its own doubt allows.</summary>
/// <param name="Value">P(z &lt; 0).</param>
/// <param name="Low">The lower bound.</param>
/// <param name="High">The upper bound.</param>
/// <param name="Error">The standard error of the value from sampling.</param>
/// <param name="Undefined">The probability of the places whose nearest evaluation had no value.</param>
internal readonly record struct SurrogateEstimate(double Value, double Low, double High, double Error, double Undefined)
{
    /// <summary>Half the distance between the bounds, as a share of the value.</summary>
    public double Width => Value > 0 ? (High - Low) / (2 * Value) : double.PositiveInfinity;
}
