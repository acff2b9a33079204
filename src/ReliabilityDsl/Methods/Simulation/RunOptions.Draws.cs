namespace ReliabilityDsl;

public sealed partial record RunOptions
{
    /// <summary>Called by each <c>simulate</c> for a stream to write its draws to, as CSV. The caller closes it.</summary>
    internal Func<Stream>? OpenDraws { get; init; }
}
