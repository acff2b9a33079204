using ReliabilityDsl.Execution;
using ReliabilityDsl.Methods.Optimisation;
using ReliabilityDsl.Numerics;
using ReliabilityDsl.Results;
using static ReliabilityDsl.Benchmarks.Contestants;
using static ReliabilityDsl.Benchmarks.Output;

namespace ReliabilityDsl.Benchmarks.Rows;

/// <summary><c>minimize</c> against SciPy's SLSQP around OpenTURNS's FORM, and on a problem of the largest size.</summary>
internal static class OptimumRows
{
    // The peer has its formulas parsed beforehand, searches from one start, and checks nothing. The first row does the same.
    public static void ThreeConstraints()
    {
        string[] works =
        [
            "`minimize`, three constraints by FORM, warm: the search alone, from one start",
            "The whole script, with the safeguards of `form` at the start and the optimum",
            "The same, from its usual four starts",
            "The same, and checked by `solve`: the defaults",
        ];
        Func<Measurement>[] ours = [SearchAlone(), () => Whole(care: 1, 100), () => Whole(care: 2, 100), () => Whole(care: 3, 4)];
        Series.Interleaved(3, ours);
        var runs = Series.Interleaved(5, [.. ours, () => Peer("optimise.py", 20)]);
        var peer = runs[^1];
        foreach (var (run, work) in runs.Zip(works))
        {
            RequireAgreement(run, peer, 1e-3);
            AtLeast(work, Time(1 / run.Rate), $"{peer.Last.Name}, {Time(1 / peer.Rate)}", run.Over(peer), 20);
        }
    }

    public static void FiftyConstants()
    {
        var runs = Series.Interleaved(
            1, () => Spent(1, () => Run("fifty-ties", null, ("checks", 0))), () => Spent(1, () => Run("fifty-ties")));
        Line("`minimize`, 50 constants and 300 requirements by FORM", Time(runs[1].Seconds), $"unchecked, {Time(runs[0].Seconds)}");
    }

    // Each run finds the design points from the origin again. Only the compiled graphs are kept.
    private static Func<Measurement> SearchAlone()
    {
        var goal = (Goal)Optimum(care: 1).Goal!;
        var context = new RunContext { Threads = 1 };
        double[] start = [.. goal.Variables.Select(variable => variable.Start)];
        var traced = TracedGoal.Of(goal, new Trials(goal, context).At(start, default));
        return () => Repeated(1_000, () =>
        {
            var trials = new Trials(goal, context) { Traced = traced };
            var found = new MultiStart(trials, [0, 1], isThorough: false).Run(trials.At(start, default), wanted: 1, mayWiden: false);
            return found!.Best.Reading.Requirements[0].Value;
        });
    }

    private static Measurement Whole(int care, int runs) => Repeated(runs, () => Optimum(care).Requirements[0].Value!.Value);

    // On one thread, as the peer is.
    private static OptimumResult Optimum(int care) => (OptimumResult)Run("three-constraints", threads: 1, ("care", care))["best"];

    private static Measurement Repeated(int runs, Func<double> firstBeta)
    {
        var beta = double.NaN;
        var measurement = Spent(runs, () =>
        {
            for (var i = 0; i < runs; i++)
                beta = firstBeta();
        });
        return measurement with { Pf = StandardNormal.Sf(beta) };
    }

    // Processor time, which is what the peer reports.
    private static Measurement Spent(double work, Action action)
    {
        var before = Environment.CpuUsage.TotalTime;
        action();
        return new Measurement(work, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }
}
