namespace ReliabilityDsl.Distributions.Estimation;

/// <summary>The values of a model's free parameters, and their standard errors: NaN where the usual theory does not give one.</summary>
internal sealed record ParameterEstimate(double[] Values, double[] StandardErrors);
