using ReliabilityDsl.Execution;
using ReliabilityDsl.Sampling;
using static ReliabilityDsl.Benchmarks.Contestants;
using static ReliabilityDsl.Benchmarks.Output;

namespace ReliabilityDsl.Benchmarks.Rows;

/// <summary>Samples a second of <c>mcs</c>, on all cores.</summary>
internal static class SamplingRows
{
    private const int Rounds = 5;
    private const double CableSamples = 2e8;

    public static void Cable()
    {
        var runs = Series.Interleaved(
            Rounds, Warm("cable", CableSamples), () => C(1e8), () => NumPy("cable", 2e7), () => OpenTurns("cable", "3e6"), Normals);
        var (ours, floor) = (runs[0], runs[^1]);
        foreach (var peer in runs[1..^1])
            RequireAgreement(ours, peer);
        AtLeast("`mcs`, four-variable cable", Rate(ours), $"C, {Rate(runs[1])}", ours.Over(runs[1]), 2);
        Line("The same", "", $"NumPy, {Rate(runs[2])}", ours.Over(runs[2]).ToString());
        AtLeast("The same", "", $"{runs[3].Last.Name}, {Rate(runs[3])}", ours.Over(runs[3]), 20);
        AtLeast("The same", "", $"the floor: its four normals alone, {Rate(floor)}", ours.Over(floor), 0.75);
    }

    public static void Marginals()
    {
        var runs = Series.Interleaved(Rounds, Warm("marginals", CableSamples), Warm("cable", CableSamples));
        AtMost("`mcs`, Gamma, Beta, truncated and `Custom`, all correlated", Rate(runs[0]), "time, over the cable's", runs[1].Over(runs[0]),
            1.5);
    }

    public static void Waves()
    {
        var runs = Series.Interleaved(Rounds, Warm("waves-conditional", 5e7), Warm("waves-joint", 5e7), Warm("cable", CableSamples));
        AtLeast("`mcs`, waves from conditional CDFs", Rate(runs[0]), "rate, over the cable's", runs[0].Over(runs[2]), 0.2);
        AtLeast("`mcs`, waves from `Joint`", Rate(runs[1]), "rate, over the cable's", runs[1].Over(runs[2]), 0.2);
    }

    public static void Lognormals() => AgainstNumPy("`mcs`, 100 correlated lognormals", "lognormals", 5e6, 1e6);

    public static void Functions() => AgainstNumPy("`mcs`, six each of `exp`, `sin` and `^`", "functions", 5e7, 6e6);

    public static void Truss()
    {
        var runs = Series.Interleaved(Rounds, Warm("truss", 1e7), () => NumPyTruss(5e5));
        RequireAgreement(runs[0], runs[1]);
        AtLeast("`mcs`, a truss of 23 bars", Rate(runs[0]), $"{runs[1].Last.Name}, {Rate(runs[1])}", runs[0].Over(runs[1]), 10);
    }

    public static void Crack()
    {
        var runs = Series.Interleaved(Rounds, Warm("crack", 3e7), () => Peer("crack.py", 4e6));
        RequireAgreement(runs[0], runs[1]);
        AtLeast("`mcs`, a crack's life by `integrate`", Rate(runs[0]), $"{runs[1].Last.Name}, {Rate(runs[1])}", runs[0].Over(runs[1]), 5);
    }

    public static void Threads()
    {
        var runs = Series.Interleaved(Rounds + 2, Warm("cable", CableSamples, threads: 2), Warm("cable", CableSamples / 2, threads: 1));
        AtLeast("`mcs`, the cable on two threads", Rate(runs[0]), $"one thread, {Rate(runs[1])}", runs[0].Over(runs[1]), 1.8);
    }

    private static void AgainstNumPy(string work, string script, double samples, double peerSamples)
    {
        var runs = Series.Interleaved(Rounds, Warm(script, samples), () => NumPy(script, peerSamples));
        RequireAgreement(runs[0], runs[1]);
        AtLeast(work, Rate(runs[0]), $"{runs[1].Last.Name}, {Rate(runs[1])}", runs[0].Over(runs[1]), 5);
    }

    private static Measurement Normals()
    {
        const int Column = 256, Columns = 1000;
        return Timed(CableSamples, () => BlockRunner.ForEach(
            new RunContext(), (long)(4 * CableSamples / (Column * Columns)), () => new Simd.AlignedBuffer(Column), (buffer, block) =>
            {
                var stream = new RandomStream(1, 0, block);
                for (var i = 0; i < Columns; i++)
                    stream.FillNormals(buffer.Span(0, Column));
            }));
    }
}
