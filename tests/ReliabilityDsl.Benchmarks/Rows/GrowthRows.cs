using System.Diagnostics;
using System.Globalization;
using static ReliabilityDsl.Benchmarks.Output;

namespace ReliabilityDsl.Benchmarks.Rows;

/// <summary>How a whole run of the installed tool grows with the size of the problem, by elapsed time.</summary>
internal static class GrowthRows
{
    private const int Rounds = 9;

    // What the tool returns for a script with an error.
    private const int RefusedCode = 2;

    public static void Sweep() => Growth("A sweep of 1,000 points", "cable-sweep", large: 1000, small: 2, target: 1.3);

    public static void Correlated()
    {
        Growth("FORM, 2,000 correlated variables", "correlated", large: 2000, small: 200, target: 5);
        Within("The same, peak memory", Run("correlated", 0).Megabytes, "MB", target: 200);
        Growth("The same, in two unlike groups", "correlated-groups", large: 2000, small: 200, target: 5);
        Growth("The same, with a full matrix", "correlated-decay", large: 2000, small: 200, target: 5);
    }

    public static void Systems()
    {
        Growth("FORM, 300 modes in series", "series", large: 300, small: 30, target: 3);
        Growth("The same, curved and under two loads", "series-curved", large: 300, small: 30, target: 3);
        Growth("The same, with correlated strengths", "series-correlated", large: 300, small: 30, target: 3);
        Growth("The same, as a chain of neighbours", "series-chain", large: 300, small: 30, target: 3);
        Growth("FORM, 50 out of 100", "redundant", large: 100, small: 10, target: 5);
        Growth("The same, under two loads", "redundant-loads", large: 100, small: 10, target: 5);
    }

    public static void Refusals()
    {
        foreach (var limit in (string[])["operations", "steps"])
        {
            var runs = Enumerable.Range(0, Rounds).Select(_ => Run("too-many-" + limit, RefusedCode)).ToList();
            Within($"A script past the limit on {limit} is refused", runs.Select(run => run.Seconds).Order().ElementAt(Rounds / 2), "s", 2);
            Within("The same, peak memory", runs.Max(run => run.Megabytes), "MB", target: 500);
        }
    }

    private static void Growth(string work, string script, int large, int small, double target)
    {
        var runs = Series.Interleaved(Rounds, () => OfSize(large), () => OfSize(small));
        AtMost(work, Time(runs[0].Seconds), $"time, over that of {small} ({Time(runs[1].Seconds)})", runs[1].Over(runs[0]), target);

        Measurement OfSize(int n) => new(1, Run(script, 0, "--set", $"n={n}").Seconds);
    }

    private static void Within(string work, double value, string unit, double target) =>
        Line(work, $"{Number(value)} {unit}", target: $"≤ {Number(target)} {unit}: {(value <= target ? "met" : "**missed**")}");

    private static (double Seconds, double Megabytes) Run(string script, int exitCode, params string[] options)
    {
        var record = Path.Combine(Workspace.Scratch, "usage.txt");
        string[] arguments = ["-q", "-f", "%M", "-o", record, Workspace.Tool, Workspace.Script(script), .. options];
        var run = Contestants.Timed(1, () => Workspace.Execute(new ProcessStartInfo("/usr/bin/time", arguments), exitCode));
        return (run.Seconds, double.Parse(File.ReadAllText(record), CultureInfo.InvariantCulture) * 1024 / 1e6);
    }
}
