using System.Collections.Concurrent;

namespace ReliabilityDsl.Caching;

/// <summary>
/// What has been worked out from one immutable object, kept by that object. A layer above it can so remember its own results, such as
/// the failure logic of a limit state, and they go when the object does.
/// </summary>
/// <remarks>Any thread may use it. Two that ask at once may both do the work, but get the same result.</remarks>
internal sealed class Memo
{
    private ConcurrentDictionary<(Type, object?), object>? results;

    /// <summary>The one result of this type, or of this type and <paramref name="variant"/> where there are several.</summary>
    public T Get<T>(Func<T> derive, object? variant = null)
        where T : notnull
    {
        var known = LazyInitializer.EnsureInitialized(ref results, () => new(concurrencyLevel: 1, capacity: 3));
        return (T)known.GetOrAdd((typeof(T), variant), static (_, derive) => derive(), derive);
    }
}
