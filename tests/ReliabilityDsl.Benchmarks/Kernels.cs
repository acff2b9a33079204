using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;
using ReliabilityDsl.Compilation.Blocks;
using ReliabilityDsl.Distributions;
using ReliabilityDsl.Graph;
using ReliabilityDsl.Sampling;
using ReliabilityDsl.Simd;

namespace ReliabilityDsl.Benchmarks;

/// <summary>The time for one value, on one core, of each kind of pass over a column and on each path.</summary>
public class Kernels
{
    private const int Lanes = 256;

    private Action pass = () => { };

    public static IEnumerable<string> Paths => VectorPath.Supported.Select(path => path.ToString());

    /// <summary>The kind of pass.</summary>
    [Params(
        "normal", "table", "table, z from 4 to 8", "Poisson(3)", "exp", "log", "sin", "power", "asin", "atan", "tanh", "erf", "Phi",
        "invPhi", "20 operations, fused")]
    public string Kernel { get; set; } = "";

    /// <summary>The instruction set.</summary>
    [ParamsSource(nameof(Paths))]
    public string Path { get; set; } = "";

    internal static void Run()
    {
        var job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(7)
            .WithIterationTime(TimeInterval.FromMilliseconds(40)).WithEvaluateOverhead(false);
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance).WithOptions(ConfigOptions.DisableLogFile)
            .WithArtifactsPath(Workspace.Scratch);
        var reports = BenchmarkRunner.Run<Kernels>(config).Reports;
        Console.WriteLine($"\n| ns for one value | {string.Join(" | ", Paths)} |\n|---|{string.Concat(Paths.Select(_ => "---|"))}");
        foreach (var kernel in reports.GroupBy(report => report.BenchmarkCase.Parameters[nameof(Kernel)]))
        {
            var times = Paths.Select(
                path => kernel.Single(report => path.Equals(report.BenchmarkCase.Parameters[nameof(Path)])).ResultStatistics);
            Console.WriteLine(
                $"| {kernel.Key} | {string.Join(" | ", times.Select(time => Text.Words.Number(time?.Median ?? double.NaN, 2)))} |");
        }

        Console.WriteLine();
    }

    [GlobalSetup]
    public void Prepare()
    {
        var path = VectorPath.Supported.Single(path => path.ToString() == Path);
        var (random, program) = (new RandomStream(1, path: path), new BlockProgram([Graph()], 1, path: path));
        var evaluator = program.Compiled().Rent();
        foreach (ref var x in evaluator.Input(0))
        {
            x = Kernel switch
            {
                "table" or "Poisson(3)" => random.NextNormal(),
                "table, z from 4 to 8" => 4 + (4 * random.NextUniform()),
                _ => random.NextUniform(),
            };
        }

        pass = Kernel == "normal" ? () => random.FillNormals(evaluator.Input(0)) : () => evaluator.Run(Lanes);
    }

    [Benchmark(OperationsPerInvoke = Lanes)]
    public void Pass() => pass();

    private Node Graph()
    {
        var graph = new GraphBuilder();
        var x = graph.Input(0);
        return Kernel switch
        {
            "normal" => x,
            "table" or "table, z from 4 to 8" => graph.Call(new MarginalMap(Distribution.Create("Gumbel", ("mean", 1), ("cov", 0.2))), x),
            "Poisson(3)" => graph.Call(new MarginalMap(Distribution.Create("Poisson", ("mean", 3))), x),
            "power" => graph.Apply(Op.Power, x, x),
            "20 operations, fused" => Enumerable.Range(2, 10).Aggregate(x, (sum, i) => graph.Add(sum, graph.Multiply(i, x))),
            _ => graph.Apply(Enum.Parse<Op>(Kernel, ignoreCase: true), x),
        };
    }
}
