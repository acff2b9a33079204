using ReliabilityDsl.Graph;

namespace ReliabilityDsl.Sampling;

/// <summary>Random numbers addressed by (seed, stream, block), so that any block can be drawn on any thread or machine.</summary>
internal sealed class RandomStream
{
    private ulong state;

    public RandomStream(long seed, long stream = 0, long block = 0) => Restart(seed, stream, block);

    /// <summary>Moves to the start of another address.</summary>
    public void Restart(long seed, long stream, long block) => state = Mix(Mix(Mix((ulong)seed + 1) + (ulong)stream) + (ulong)block);

    public void FillNormals(Span<double> values)
    {
        foreach (ref var value in values)
            value = NextNormal();
    }

    /// <summary>Uniform numbers strictly between 0 and 1.</summary>
    public void FillUniforms(Span<double> values)
    {
        foreach (ref var value in values)
            value = NextUniform();
    }

    public double NextNormal() => Operations.Apply(Op.InvPhi, NextUniform(), 0);

    public double NextUniform() => ((NextBits() >> 12) + 0.5) / (1L << 52);

    /// <summary>A whole number from 0 to <paramref name="count"/> − 1.</summary>
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    public ulong NextBits() => Mix(state += 0x9E3779B97F4A7C15);

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
