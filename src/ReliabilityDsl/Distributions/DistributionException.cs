namespace ReliabilityDsl.Distributions;

/// <summary>The arguments make no distribution. A script reports it as an error at the argument at fault.</summary>
/// <param name="parameter">The parameter at fault, or null if it is no single one.</param>
/// <param name="message">The cause, in a sentence.</param>
/// <param name="hint">What to write instead.</param>
public sealed class DistributionException(string? parameter, string message, string? hint = null) : Exception(message)
{
    /// <summary>The parameter at fault, or null if it is no single one.</summary>
    public string? Parameter { get; } = parameter;

    /// <summary>What to write instead, where that is known.</summary>
    public string? Hint { get; } = hint;

    /// <summary>The parameter that an unknown one was probably meant to be.</summary>
    internal string? MeantParameter { get; init; }
}
