namespace ReliabilityDsl.Distributions.Numerical;

internal static class Completion
{
    public static Distribution Of(Distribution partial) => throw new NotSupportedException($"{partial.Name} must override every function.");
}
