using System.Globalization;
using ReliabilityDsl.Compilation;
using ReliabilityDsl.Execution;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Methods.Kriging;
using ReliabilityDsl.Methods.Solve;
using ReliabilityDsl.Model;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Benchmarks.Kriging;

/// <summary><c>kriging [SEEDS] [PROBLEM]…</c>: how often the method converges, and how often its interval then holds the truth.</summary>
internal static class KrigingCalibration
{
    public static int Run(string[] args)
    {
        var seeds = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 20;
        Console.WriteLine(
            "| Problem | pf | Given as | Converged | Interval holds | Worst error | Evaluations: median, most | CPU seconds |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        foreach (var known in KrigingProblems.All.Where(problem => args.Length < 2 || args.Contains(problem.Name)))
        {
            var problem = Script.Run(known.Script + "\nmcs(g, samples = 1)").Results[0].Problem!;
            if (new Surrogate(problem).Margins > 1)
                Measure(known, "formula", problem, seeds);
            Measure(known, "black box", BlackBox.Of(problem), seeds);
        }

        return 0;
    }

    private static void Measure(KrigingProblem known, string form, Problem problem, int seeds)
    {
        var before = Environment.CpuUsage.TotalTime;
        List<KrigingResult> all = [.. Enumerable.Range(1, seeds)
            .Select(seed => CheckedKriging.Run(problem, new KrigingSettings { Seed = seed, Samples = known.Samples }, new RunContext()))];
        var converged = all.FindAll(result => result.Converged);
        var holds = converged.Count(result => result.Ci95!.Value.Low <= known.Pf && known.Pf <= result.Ci95.Value.High);
        var errors = converged.ConvertAll(result => (result.Pf!.Value / known.Pf) - 1);
        var counts = all.Select(result => result.Evaluations).Order().ToList();
        var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds / seeds;
        string[] cells =
        [
            known.Name, Words.Number(known.Pf, 2), form, $"{converged.Count}/{seeds}", $"{holds}/{converged.Count}",
            errors.Count == 0 ? "" : Words.Percent(errors.MaxBy(Math.Abs)), $"{counts[seeds / 2]}, {counts[^1]}", Words.Number(seconds, 2),
        ];
        Console.WriteLine($"| {string.Join(" | ", cells)} |");
    }

    /// <summary>The whole limit state as a program would give it: no structure to be seen, and seven digits.</summary>
    private sealed class BlackBox(ScalarProgram program) : GraphFunction
    {
        public override string Name => "a black box";

        public static Problem Of(Problem problem)
        {
            var (graph, variables) = (new GraphBuilder(), problem.Variables.ToList());
            var inner = graph.Substitute(
                problem.Subject.Node, node => node.Symbol is RandomVariable x ? graph.Input(variables.IndexOf(x)) : null);
            var call = graph.Call(new BlackBox(new ScalarProgram([inner], variables.Count)), [.. variables.Select(graph.Symbol)]);
            return new Problem(problem.Subject with { Node = call }, problem.Space.Links);
        }

        public override double Evaluate(ReadOnlySpan<double> arguments) =>
            double.Parse(program.Evaluate(arguments).ToString("E6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }
}
