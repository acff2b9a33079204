using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.DesignPoints;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Benchmarks.Contestants;
using static ReliabilityDsl.Benchmarks.Output;

namespace ReliabilityDsl.Benchmarks.Rows;

/// <summary>FORM and <c>solve</c> against OpenTURNS.</summary>
internal static class SolverRows
{
    // OpenTURNS makes one search and no checks. `form` also looks for a nearer design point, and for other failure regions.
    public static void FirstOrder()
    {
        var (problem, settings, context) = (Run("cable-with-form")["first"].Problem!, new SearchSettings(), new RunContext());
        Func<Measurement>[] ours =
        [
            () => Repeated(30_000, () => StandardNormal.Sf(DesignPointSearch.Find(problem.LimitState, settings).Beta)),
            () => Repeated(3_000, () => Form.Run(problem, settings, context).Pf),
        ];
        Series.Interleaved(2, ours);
        var runs = Series.Interleaved(5, [.. ours, () => OpenTurns("form", "150")]);
        var peer = runs[^1];
        foreach (var (run, work) in runs.Zip(["FORM on the cable, warm: the search alone", "The same, with all the safeguards of `form`"]))
        {
            RequireAgreement(run, peer, 1e-3);
            AtLeast(work, Time(1 / run.Rate), $"{peer.Last.Name}, {Time(1 / peer.Rate)}", run.Over(peer), 100);
        }
    }

    // The work of both is 1/cov², so the ratio of rates is that of the times to the same c.o.v.
    public static void Solve()
    {
        foreach (var (problem, label) in new[] { ("linear", "ten normals"), ("branches", "four branches"), ("cable", "a stronger cable") })
        {
            for (var i = 0; i < 20; i++)
                Ours(problem);
            var runs = Series.Interleaved(3, () => Ours(problem), () => OpenTurns("subset", problem, "1e5"));
            RequireAgreement(runs[0], runs[1], 5 * Math.Sqrt((1 / runs[0].Last.Work) + (1 / runs[1].Last.Work)));
            AtLeast(
                $"`solve` to 1%, {label}, pf {Text.Words.Number(runs[0].Last.Pf!.Value, 2)}", Time(runs[0].Seconds),
                $"subset sampling in {runs[1].Last.Name}, {Time(1e4 / runs[1].Rate)}", runs[0].Over(runs[1]), 30);
        }
    }

    private static Measurement Repeated(int solves, Func<double?> solve)
    {
        double? pf = null;
        var measurement = Timed(solves, () =>
        {
            for (var i = 0; i < solves; i++)
                pf = solve();
        });
        return measurement with { Pf = pf };
    }

    // It is credited with the 1% that was asked for, though it may reach less.
    private static Measurement Ours(string problem)
    {
        AnalysisResult? result = null;
        var measurement = Timed(1e4, () => result = Run("rare-" + problem)["solved"]);
        return measurement with { Pf = result!.Pf };
    }
}
