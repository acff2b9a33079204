using System.Diagnostics;
using System.Globalization;
using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;
using static ReliabilityDsl.Benchmarks.Contestants;
using static ReliabilityDsl.Benchmarks.Output;

namespace ReliabilityDsl.Benchmarks.Rows;

/// <summary>The elapsed time of <c>solve</c> on the problems of tests/KnownProblems, within this process.</summary>
internal static class KnownProblemRows
{
    // What `solve` may take beyond plain sampling, in seconds.
    private const double Moment = 0.5;

    // Where plain sampling would draw more numbers than this it takes longer than any `solve` of these problems, and is not run.
    private const double MostNumbers = 3e9;

    private const double MostSecondsOfHard = 20;

    /// <summary>The most by which <c>solve</c> is slower than <c>mcs</c> to the same c.o.v.</summary>
    public static void AgainstPlainSampling()
    {
        var problems = KnownProblem.All.Where(problem => problem.Group is not ("evidence" or "lifetime")).ToList();
        var sized = problems.ConvertAll(problem => (Problem: problem, Numbers: NumbersPerFailure(problem)));
        foreach (var cov in (double[])[0.1, 0.01])
        {
            var option = $"cov = {cov.ToString(CultureInfo.InvariantCulture)}";
            var races = sized.Where(each => each.Numbers / (cov * cov) <= MostNumbers).Select(each => Race(each.Problem, option)).ToList();
            var (name, solve, plain) = races.MaxBy(race => race.Solve - race.Plain);
            Line(
                $"`solve` to {Words.Percent(cov)}, the worst of {races.Count} known problems within reach of `mcs`: `{name}`",
                Time(solve), $"`mcs`, {Time(plain)}", $"{Time(Math.Max(0, solve - plain))} longer",
                $"≤ {Time(Moment)} longer: {(solve - plain <= Moment ? "met" : "**missed**")}");
        }
    }

    /// <summary>Problems that no normal density fits.</summary>
    public static void Hard()
    {
        foreach (var name in (string[])["products-200", "products-1000", "chains"])
        {
            var clock = Stopwatch.StartNew();
            var (result, exact) = KnownProblem.Named(name).Run<SolveResult>("solve g");
            var seconds = clock.Elapsed.TotalSeconds;
            if (result.Verdict != Verdict.Confirmed || result.Cov > 0.01 || Math.Abs(KnownProblem.ErrorOf(result, exact)) > 4.5)
                throw new BenchmarkException($"{name} was not confirmed at 1% near its exact pf: {result.Summary}");
            Line(
                $"`solve` to 1%, confirmed: `{name}`", Time(seconds),
                target: $"≤ {Time(MostSecondsOfHard)}: {(seconds <= MostSecondsOfHard ? "met" : "**missed**")}");
        }
    }

    private static double NumbersPerFailure(KnownProblem problem)
    {
        var (result, exact) = problem.Run<McsResult>("mcs(g, samples = 1)");
        return result.Problem!.Dimension / exact;
    }

    // The better of two runs of `solve`, since the first may wait for the runtime's compiler.
    private static (string Name, double Solve, double Plain) Race(KnownProblem problem, string option)
    {
        var solve = Math.Min(SecondsOf("solve"), SecondsOf("solve"));
        var plain = SecondsOf("mcs");
        return (problem.Name, solve, plain);

        double SecondsOf(string method) => Timed(1, () => problem.Run<SamplingResult>($"{method}(g, {option})")).Seconds;
    }
}
