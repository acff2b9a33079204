using ReliabilityDsl.Methods;
using ReliabilityDsl.Methods.FirstOrder;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Benchmarks.Contestants;
using static ReliabilityDsl.Benchmarks.Output;

namespace ReliabilityDsl.Benchmarks.Rows;

/// <summary>FORM and <c>solve</c> against OpenTURNS.</summary>
internal static class SolverRows
{
    private const int Solves = 30_000;

    public static void FirstOrder()
    {
        var problem = Run("cable-with-form")["first"].Problem!;
        Repeat();
        Repeat();
        var runs = Series.Interleaved(5, Repeat, () => OpenTurns("form", "200"));
        RequireAgreement(runs[0], runs[1], 1e-3);
        AtLeast("`form`, the cable, warm", Time(1 / runs[0].Rate), $"{runs[1].Last.Name}, {Time(1 / runs[1].Rate)}", runs[0].Over(runs[1]), 100);

        Measurement Repeat()
        {
            var (settings, context, pf) = (new SearchSettings(), new RunContext(), default(double?));
            var measurement = Timed(Solves, () =>
            {
                for (var i = 0; i < Solves; i++)
                    pf = Form.Run(problem, settings, context).Pf;
            });
            return measurement with { Pf = pf };
        }
    }

    // The work of both is 1/cov², so the ratio of rates is that of the times to the same c.o.v.
    public static void Solve()
    {
        foreach (var (problem, label) in new[] { ("linear", "ten normals"), ("branches", "four branches"), ("cable", "a stronger cable") })
        {
            for (var i = 0; i < 10; i++)
                Ours(problem);
            var runs = Series.Interleaved(3, () => Ours(problem), () => OpenTurns("subset", problem, "1e5"));
            RequireAgreement(runs[0], runs[1], 5 * Math.Sqrt((1 / runs[0].Last.Work) + (1 / runs[1].Last.Work)));
            AtLeast(
                $"`solve` to 1%, {label}, pf {Text.Words.Number(runs[0].Last.Pf!.Value, 2)}", Time(runs[0].Seconds),
                $"subset sampling in {runs[1].Last.Name}, {Time(1e4 / runs[1].Rate)}", runs[0].Over(runs[1]), 30);
        }
    }

    // It is credited with the 1% that was asked for, though it may reach less.
    private static Measurement Ours(string problem)
    {
        AnalysisResult? result = null;
        var measurement = Timed(1e4, () => result = Run("rare-" + problem)["solved"]);
        return measurement with { Pf = result!.Pf };
    }
}
