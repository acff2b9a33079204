namespace ReliabilityDsl.Sampling.QuasiRandom;

/// <summary>Random choices computed from their own addresses, so that none has to be stored.</summary>
internal static class Hashing
{
    /// <summary>The finaliser of SplitMix64, on a key and a number.</summary>
    public static ulong Of(ulong key, ulong number)
    {
        var z = key + ((number + 1) * 0x9E3779B97F4A7C15);
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>The middle of the one of 2⁵² equal parts of (0, 1) that the leading bits pick.</summary>
    public static double ToUniform(ulong bits) => ((long)(bits >> 12) + 0.5) / (1L << 52);
}
