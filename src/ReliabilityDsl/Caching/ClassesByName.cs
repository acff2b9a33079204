using System.Collections.Concurrent;

namespace ReliabilityDsl.Caching;

/// <summary>
/// What the sealed subclasses of one class in one namespace stand for, each made once, when it is first asked for. Any thread may use it.
/// </summary>
/// <remarks>Listing an assembly's classes loads them all, which takes a fifth of a short run. Finding one by name does not.</remarks>
/// <param name="home">The namespace.</param>
/// <param name="parent">The class that they derive from.</param>
/// <param name="create">What a class stands for.</param>
internal sealed class ClassesByName<T>(string home, Type parent, Func<Type, T> create)
    where T : class
{
    private readonly ConcurrentDictionary<string, T> made = new();

    /// <summary>The names of all the classes, in no order.</summary>
    public IReadOnlyList<string> Names => field ??= [.. parent.Assembly.GetTypes().Where(Belongs).Select(type => type.Name)];

    public T? Find(string name)
    {
        if (made.TryGetValue(name, out var known))
            return known;
        var type = IsPlain(name) ? parent.Assembly.GetType($"{home}.{name}") : null;
        return type is not null && Belongs(type) ? made.GetOrAdd(name, create(type)) : null;
    }

    // Other signs have a meaning in the name of a type.
    private static bool IsPlain(string name)
    {
        foreach (var letter in name)
        {
            if (!char.IsAsciiLetterOrDigit(letter))
                return false;
        }

        return name.Length > 0;
    }

    private bool Belongs(Type type) => type.IsSealed && type.IsSubclassOf(parent) && type.Namespace == home;
}
