using System.Collections;

namespace ReliabilityDsl.Binding;

/// <summary>A list that makes each item when it is asked for, and keeps none.</summary>
internal class ComputedList<T>(int count, Func<int, T> item) : IReadOnlyList<T>
{
    public int Count => count;

    public T this[int index] => item(index);

    public IEnumerator<T> GetEnumerator()
    {
        for (var index = 0; index < count; index++)
            yield return item(index);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
