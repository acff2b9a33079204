using ReliabilityDsl.Methods.RareEvents;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>
/// One thread's means of keeping some variables of a dependent cluster at their values, and drawing the others from their law given
/// those. It works in standard normal space, on a block of points.
/// </summary>
internal abstract class Redraw : IDisposable
{
    /// <summary>The work done since <see cref="Begin"/>.</summary>
    public double Work { get; protected set; }

    /// <summary>Turns to new points.</summary>
    /// <param name="original">The points whose variables may be kept.</param>
    /// <param name="fresh">Independent points, which supply the randomness of what is redrawn.</param>
    /// <param name="key">Picks any further random numbers.</param>
    public abstract void Begin(PointBlock original, PointBlock fresh, ulong key);

    /// <summary>The cluster's coordinates, in its own order. They are valid until the next call.</summary>
    /// <param name="kept">For each of the cluster's variables, whether it keeps its value.</param>
    public abstract PointBlock Given(bool[] kept);

    public virtual void Dispose()
    {
    }
}

/// <summary>The law of some variables given others cannot be had. The message says why.</summary>
internal sealed class NoConditionalLawException(string message) : Exception(message);
