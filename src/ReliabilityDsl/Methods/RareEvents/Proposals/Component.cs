using ReliabilityDsl.Sampling;

namespace ReliabilityDsl.Methods.RareEvents.Proposals;

/// <summary>One density q of a <see cref="MixtureDensity"/>. Immutable.</summary>
internal abstract class Component
{
    /// <summary>The work of <see cref="AddLogRatio"/> for one point.</summary>
    public abstract double Cost { get; }

    /// <summary>Turns standard normal points into samples of q, in the lanes from <paramref name="first"/> on.</summary>
    public abstract void Transform(PointBlock block, int first, int count, Span<double> scratch, RandomStream random);

    /// <summary>Adds ln(q/φ) at every lane.</summary>
    public abstract void AddLogRatio(PointBlock block, Span<double> logRatios, Span<double> scratch);
}
