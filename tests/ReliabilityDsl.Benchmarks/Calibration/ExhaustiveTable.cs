using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Benchmarks.Calibration;

/// <summary>How often <c>solve</c> is exhaustive on the small known problems, and how close its proved bounds come, by dimension.</summary>
internal static class ExhaustiveTable
{
    private static readonly (int From, int To)[] Dimensions = [(1, 2), (3, 6), (7, 10), (11, 100)];

    public static int Run()
    {
        var runs = KnownProblem.All.Where(problem => problem.Group is not ("large" or "evidence" or "lifetime")).Select(Measure).ToList();
        Console.WriteLine("| Variables | Problems | Exhaustive | Median upper bound over pf | Not exhaustive |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var (from, to) in Dimensions)
        {
            var group = runs.FindAll(run => run.Dimension >= from && run.Dimension <= to);
            var open = group.Where(run => !run.IsExhaustive).Select(run => $"`{run.Name}`").ToList();
            var bound = Median(group.Select(run => run.BoundOverPf));
            Console.WriteLine(FormattableString.Invariant(
                $"| {from} to {to} | {group.Count} | {group.Count - open.Count} | {bound:G3} | {string.Join(", ", open)} |"));
        }

        Console.WriteLine(FormattableString.Invariant($"\nMedian processor time: {Median(runs.Select(run => run.Seconds)):F2} s"));
        return runs.TrueForAll(run => run.HoldsExact) ? 0 : 1;
    }

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static Outcome Measure(KnownProblem problem)
    {
        var before = Environment.CpuUsage.TotalTime;
        var (result, exact) = problem.Run<SolveResult>("solve g");
        var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        var (low, high) = result.ProvedBounds;

        // The references have seven digits.
        var holdsExact = exact >= low * (1 - 1e-6) && exact <= high * (1 + 1e-6);
        return new Outcome(problem.Name, result.Problem!.Dimension, result.Exhaustive, high / exact, holdsExact, seconds);
    }

    private sealed record Outcome(string Name, int Dimension, bool IsExhaustive, double BoundOverPf, bool HoldsExact, double Seconds);
}
