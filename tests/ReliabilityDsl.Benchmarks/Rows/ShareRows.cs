using ReliabilityDsl.Results;
using static ReliabilityDsl.Benchmarks.Contestants;
using static ReliabilityDsl.Benchmarks.Output;

namespace ReliabilityDsl.Benchmarks.Rows;

/// <summary><c>sobol</c> against OpenTURNS, each on one thread, until its 95% intervals are within ±0.005.</summary>
internal static class ShareRows
{
    public static void Ishigami()
    {
        for (var i = 0; i < 60; i++)
            Ours();
        var runs = Series.Interleaved(5, Ours, () => Peer("ishigami.py", "own"), () => Peer("ishigami.py", "replicates"));

        // The index is 0.31, so this is twice the precision.
        RequireAgreement(runs[0], runs[1], 0.03);
        RequireAgreement(runs[0], runs[2], 0.03);
        AtLeast(
            "`sobol` on Ishigami's function to ±0.005, one thread", Time(runs[0].Seconds),
            $"{runs[1].Last.Name} with its own intervals, {Time(runs[1].Seconds)}", runs[0].Over(runs[1]), 20);
        Line("The same", "", $"{runs[2].Last.Name} in 16 replicates, {Time(runs[2].Seconds)}", runs[0].Over(runs[2]).ToString());
    }

    // The first input's first-order index stands in the place of pf.
    private static Measurement Ours()
    {
        SobolResult? result = null;
        var measurement = Timed(1, () => result = (SobolResult)Run("ishigami", threads: 1)["shares"]);
        return measurement with { Pf = result!.FirstOrder!["A"] };
    }
}
