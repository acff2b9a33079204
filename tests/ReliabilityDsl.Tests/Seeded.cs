using CsCheck;

namespace ReliabilityDsl.Tests;

/// <summary>Property tests that try the same cases on every run. CsCheck's own <c>seed</c> fixes only the first case.</summary>
internal static class Seeded
{
    public static void Check<T>(Gen<T> cases, string seed, int count, Action<T> property)
    {
        var random = PCG.Parse(seed);
        for (var i = 0; i < count; i++)
            property(cases.Generate(random, null, out _));
    }
}
