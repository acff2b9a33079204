using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Sampling;

/// <summary>
/// Random numbers addressed by (seed, stream, block), so that any block can be drawn on any thread or machine. They are made in
/// groups of 32: fills of whole groups give the same numbers however they are cut up, and the rest of a broken group is dropped.
/// </summary>
internal sealed class RandomStream
{
    private const int Buffered = 2 * Generator.Group;

    private readonly VectorPath path;
    private readonly ulong[] state = new ulong[Generator.StateWords];
    private ulong counter;
    private double[]? normals;
    private int normalsLeft;

    public RandomStream(long seed, long stream = 0, long block = 0, VectorPath? path = null)
    {
        this.path = path ?? VectorPath.Best;
        Restart(seed, stream, block);
    }

    /// <summary>Moves to the start of another address.</summary>
    public void Restart(long seed, long stream, long block)
    {
        counter = SplitMix.Mix((ulong)seed + 1);
        counter = SplitMix.Mix(counter + (ulong)stream);
        counter = SplitMix.Mix(counter + (ulong)block);
        for (var i = 0; i < state.Length; i++)
            state[i] = NextBits();
        normalsLeft = 0;
    }

    public void FillNormals(Span<double> values) => Fill(values, normal: true);

    /// <summary>Uniform numbers strictly between 0 and 1.</summary>
    public void FillUniforms(Span<double> values) => Fill(values, normal: false);

    public double NextNormal()
    {
        if (normalsLeft == 0)
        {
            FillNormals(normals ??= new double[Buffered]);
            normalsLeft = Buffered;
        }

        return normals![--normalsLeft];
    }

    public double NextUniform() => SplitMix.ToUniform(NextBits());

    /// <summary>A whole number from 0 to <paramref name="count"/> − 1.</summary>
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>From SplitMix64, which also seeds the lanes.</summary>
    public ulong NextBits()
    {
        counter += SplitMix.Increment;
        return SplitMix.Mix(counter);
    }

    private void Fill(Span<double> values, bool normal)
    {
        var whole = values.Length & -Generator.Group;
        FillGroups(values[..whole], normal);
        if (whole < values.Length)
            FillBrokenGroup(values[whole..], normal);
    }

    private void FillBrokenGroup(Span<double> values, bool normal)
    {
        Span<double> group = stackalloc double[Generator.Group];
        FillGroups(group, normal);
        group[..values.Length].CopyTo(values);
    }

    private void FillGroups(Span<double> values, bool normal)
    {
        if (path.FillUniforms(state, values))
            RefineSmallest(values);
        if (normal)
            path.ToNormals(values);
    }

    // A uniform number below c is c times a fresh one. Drawing it so, as often as it recurs, leaves the normals' tails no cut-off.
    private void RefineSmallest(Span<double> uniforms)
    {
        foreach (ref var uniform in uniforms)
        {
            var fresh = uniform;
            for (var scale = Generator.Coarse; fresh < Generator.Coarse; scale *= Generator.Coarse)
            {
                fresh = NextUniform();
                uniform = scale * fresh;
            }
        }
    }
}
