using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using ReliabilityDsl.Results;

namespace ReliabilityDsl.Benchmarks;

/// <summary>Timed runs of the library and of its peers.</summary>
internal static class Contestants
{
    private static readonly Lazy<string> CableInC = new(CompileCable);

    public static RunResult Run(string script, int? threads = null, params (string Name, double Value)[] constants)
    {
        var overrides = constants.ToDictionary(constant => constant.Name, constant => Text(constant.Value));
        var run = Script.RunFile(Workspace.Script(script), new RunOptions { Threads = threads, Overrides = overrides });
        return run.ExitCode == 0 ? run : throw new BenchmarkException($"{script}.rel gave no answer: {run.ToJson()}");
    }

    /// <summary>A whole script in this process, from reading the file to its result.</summary>
    public static Measurement Sampled(string script, double samples, int? threads = null, params (string Name, double Value)[] constants)
    {
        var clock = Stopwatch.StartNew();
        var result = (McsResult)Run(script, threads, [("n", samples), .. constants])["sampled"];
        return new Measurement(result.Samples, clock.Elapsed.TotalSeconds, result.Pf);
    }

    /// <summary>The same as a contestant, after a run that is not timed, in which the runtime compiles what it needs.</summary>
    public static Func<Measurement> Warm(string script, double samples, int? threads = null)
    {
        Sampled(script, samples, threads);
        return () => Sampled(script, samples, threads);
    }

    public static Measurement C(double samples) => Parse(Workspace.Execute(CableInC.Value, Text(samples))) with { Name = "C" };

    public static Measurement NumPy(string problem, double samples) => Parse(Workspace.Python("with_numpy.py", problem, Text(samples)));

    public static Measurement NumPyTruss(double samples) => Parse(Workspace.Python("truss_with_numpy.py", Text(samples)));

    public static Measurement Peer(string script, double samples) => Parse(Workspace.Python(script, Text(samples)));

    public static Measurement Peer(string script, string mode) => Parse(Workspace.Python(script, mode));

    public static Measurement OpenTurns(params string[] arguments) => Parse(Workspace.Python("with_openturns.py", arguments));

    public static Measurement Timed(double work, Action action)
    {
        var clock = Stopwatch.StartNew();
        action();
        return new Measurement(work, clock.Elapsed.TotalSeconds);
    }

    /// <summary>Makes sure that two samplers solved the same problem: their estimates are within five standard errors.</summary>
    public static void RequireAgreement(Series ours, Series peer)
    {
        var (a, b) = (ours.Last, peer.Last);
        RequireAgreement(ours, peer, 5 * Math.Sqrt(((1 / a.Work) + (1 / b.Work)) / a.Pf!.Value));
    }

    public static void RequireAgreement(Series ours, Series peer, double relativeTolerance)
    {
        if (!(Math.Abs((peer.Last.Pf / ours.Last.Pf ?? 0) - 1) <= relativeTolerance))
            throw new BenchmarkException(
                FormattableString.Invariant($"{peer.Last.Name} found pf = {peer.Last.Pf}, and reldsl {ours.Last.Pf}."));
    }

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static Measurement Parse(string json) => JsonSerializer.Deserialize<Measurement>(json, JsonSerializerOptions.Web)!;

    private static string CompileCable()
    {
        var program = Path.Combine(Workspace.Scratch, "cable");
        string[] width = System.Runtime.Intrinsics.X86.Avx512F.IsSupported ? ["-mprefer-vector-width=512"] : [];
        Workspace.Execute(
            "gcc", ["-O3", "-march=native", .. width, "-ffast-math", "-fopenmp", Workspace.Peer("cable.c"), "-lm", "-o", program]);
        return program;
    }
}
