using System.Globalization;
using MathNet.Numerics.Statistics;
using ReliabilityDsl.KnownProblems;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Benchmarks.Calibration;

/// <summary>Runs methods on problems with known answers over many seeds, to see whether their intervals and verdicts are honest.</summary>
internal static class CoverageTable
{
    private const double Wrong = 4.5;

    private static readonly Dictionary<string, string> Defaults = new()
    {
        ["seeds"] = "200",
        ["cov"] = "10%",
        ["methods"] = "importance,subset,line,directional,solve",
        ["problems"] = "resistance-load,four-branch,rp25,rp28,rp110,paraboloid,jump,rare-shock,3-of-5,outside-circle",
        ["samples"] = "3e5",
        ["details"] = "no",
    };

    /// <summary>
    /// Prints a row for each problem and method, ending in medians. Returns 1 if a confirmed answer was wrong, and 2 for wrong arguments.
    /// </summary>
    public static int Run(string[] arguments)
    {
        var options = new Dictionary<string, string>(Defaults);
        foreach (var parts in arguments.Select(argument => argument.Split('=', 2)))
        {
            if (parts.Length != 2 || !options.ContainsKey(parts[0]))
                return Usage();
            options[parts[0]] = parts[1];
        }

        var problems = options["problems"].Split(',')
            .Select(name =>
                KnownProblem.All.Where(p => (name == "all" && p.Group != "lifetime") || name == p.Name || name == p.Group)).ToList();
        if (problems.Exists(named => !named.Any()) || !int.TryParse(options["seeds"], CultureInfo.InvariantCulture, out var seeds)
            || seeds < 1)
            return Usage();
        Console.WriteLine("| Problem | pf | Method | Answered | Covered | Worst error | c.o.v. | Evaluations | CPU s |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        var isSound = true;
        foreach (var problem in problems.SelectMany(named => named))
        {
            foreach (var method in options["methods"].Split(','))
                isSound &= Row(problem, method, Call(method, options), seeds, options["details"] == "yes");
        }

        return isSound ? 0 : 1;
    }

    private static int Usage()
    {
        Console.Error.WriteLine("calibrate takes NAME=VALUE. `problems` are names, files of tests/KnownProblems, or all. Defaults:");
        foreach (var (name, value) in Defaults)
            Console.Error.WriteLine($"  {name}={value}");
        return 2;
    }

    private static string Call(string method, Dictionary<string, string> options)
    {
        var settings = (options["cov"] == "" ? "" : $", cov = {options["cov"]}") + (options["samples"] == "" ? ""
            : $", samples = {options["samples"]}");
        if (method == "lifetime")
            return $"lifetime(g, until = life{settings})";
        return method is "random" or "lhs" or "sobol" ? $"mcs(g, sampler = \"{method}\"{settings})" : $"{method}(g{settings})";
    }

    private static bool Row(KnownProblem problem, string method, string call, int seeds, bool showsDetails)
    {
        var runs = Enumerable.Range(1, seeds).Select(seed => Time(problem, call, seed)).ToList();
        var (exact, answers) =
            (runs[0].Exact, runs.Select(run => run.Result).Where(result => result is { IsTrustworthy: true, Pf: > 0 }).ToList());
        var covered = answers.Count(result => result.Ci95 is { } interval && interval.Low <= exact && exact <= interval.High);
        var worst = answers.Select(result => KnownProblem.ErrorOf(result, exact)).DefaultIfEmpty().MaxBy(Math.Abs);
        string[] cells =
        [
            problem.Name, Words.Number(exact, 2), method, $"{answers.Count}/{seeds}",
            .. answers.Count == 0 ? (string[])["", "", ""] :
                [Words.Percent((double)covered / answers.Count, 3), Words.Number(worst, 2),
                    Words.Percent(answers.Select(result => result.Cov!.Value).Median())],
            Words.Number(runs.Select(run => (double)run.Result.Evaluations).Median(), 2),
                Words.Number(runs.Select(run => run.Seconds).Median(), 2),
        ];
        Console.WriteLine($"| {string.Join(" | ", cells)} |");
        foreach (var (result, _, _) in runs.Where(run => showsDetails))
            Explain(result, "    ");
        return method is not ("solve" or "lifetime") || Math.Abs(worst) <= Wrong;
    }

    private static (SamplingResult Result, double Exact, double Seconds) Time(KnownProblem problem, string call, int seed)
    {
        var before = Environment.CpuUsage.TotalTime;
        var (result, exact) = problem.Run<SamplingResult>(call, new RunOptions { Seed = seed, Threads = 1 });
        return (result, exact, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }

    private static void Explain(AnalysisResult result, string indent)
    {
        if (result is SamplingResult { History: [.., var last] })
            Console.WriteLine($"{indent}{result.Method}: {Words.Number(last.Pf, 4)} ± {Words.Percent(last.Cov ?? double.NaN)}");
        foreach (var warning in result.Warnings)
            Console.WriteLine($"{indent}  {warning.Message}");
        if (result is not SolveResult solved)
            return;
        Console.WriteLine($"{indent}  {solved.Summary}");
        foreach (var evidence in solved.Evidence.Where(evidence => evidence is not McsResult))
            Explain(evidence, indent + "    ");
    }
}
