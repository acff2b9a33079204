namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>The values of a model's free parameters, and their standard errors: NaN where the usual theory does not give one.</summary>
internal sealed record ParameterEstimate(double[] Values, double[] StandardErrors)
{
    /// <summary>With one more parameter, put in at an index.</summary>
    public ParameterEstimate With(int index, double value, double standardError) =>
        new([.. Values[..index], value, .. Values[index..]], [.. StandardErrors[..index], standardError, .. StandardErrors[index..]]);
}
