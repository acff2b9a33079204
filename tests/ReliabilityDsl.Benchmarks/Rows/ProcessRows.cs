using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using static ReliabilityDsl.Benchmarks.Contestants;
using static ReliabilityDsl.Benchmarks.Output;

namespace ReliabilityDsl.Benchmarks.Rows;

/// <summary>The installed tool, as a whole process.</summary>
internal static class ProcessRows
{
    public static void StartUp()
    {
        Func<Measurement>[] contestants =
        [
            () => Timed(1, () => Workspace.Execute(Workspace.Tool, Workspace.Script("cable-with-form"))),
            () => Timed(1, () => Workspace.Python("with_openturns.py", "script")),
        ];
        Series.Interleaved(1, contestants);
        var runs = Series.Interleaved(9, contestants);
        AtMost(
            "Whole process: the cable, `form` and 1e6 samples", Time(runs[0].Seconds),
            $"time, over OpenTURNS's script ({Time(runs[1].Seconds)})",
            runs[1].Over(runs[0]), 1.0 / 3);
    }

    public static void Blink()
    {
        Func<Measurement>[] contestants =
        [
            () => Timed(1, () => Workspace.Execute(Workspace.Tool, Workspace.Script("cable-form"))),
            () => Timed(1, () => Workspace.Execute(Workspace.EmptyProgram)),
        ];
        Series.Interleaved(1, contestants);
        var runs = Series.Interleaved(21, contestants);
        AtMost(
            "FORM on the cable", Time(runs[0].Seconds), $"time, over an empty .NET program's ({Time(runs[1].Seconds)})",
            runs[1].Over(runs[0]), 2.5);
    }

    public static void Oscillator()
    {
        var runs = Series.Interleaved(3, [Analysis("solve"), Analysis("mcs")]);
        AtMost(
            "Whole process: `solve` to 5%, an oscillator of 1,500 steps", Time(runs[0].Seconds),
            $"time, over that of `mcs` to 5% ({Time(runs[1].Seconds)})",
            runs[1].Over(runs[0]), 1);

        static Func<Measurement> Analysis(string method)
        {
            var script = Path.Combine(Workspace.Scratch, $"oscillator-{method}.rel");
            File.WriteAllText(script, $"{File.ReadAllText(Workspace.Script("oscillator"))}{method}(g, cov = 5%)\n");
            return () => Timed(1, () => Workspace.Execute(Workspace.Tool, script));
        }
    }

    public static void Memory()
    {
        var (small, large) = (PeakMegabytes("1e6"), PeakMegabytes("1e9"));
        Test("Peak memory, 1e9 samples of the cable", $"{Number(large)} MB", $"1e6 samples, {Number(small)} MB", "< 150 MB", large < 150);
    }

    /// <summary>The narrower paths, with the wider instructions switched off for the whole runtime. AVX2 takes FMA with it.</summary>
    public static void Paths()
    {
        var best = Simd.VectorPath.Best.ToString();
        (string Name, string? Off, double Samples)[] paths =
            [(best, null, 3e8), ("AVX2", "AVX512", 3e8), ("portable, without FMA", "AVX2", 1e7)];
        paths = [.. paths.DistinctBy(path => path.Name)];
        var runs = Series.Interleaved(3, [.. paths.Select(path => (Func<Measurement>)(() => Cable(path.Off, path.Samples)))]);
        foreach (var (path, run) in paths.Zip(runs))
            Test($"Whole process, the cable: {path.Name}", Rate(run), "", "the same failures in the first 1e7",
                run.Last.Pf == runs[0].Last.Pf);
    }

    private static Measurement Cable(string? switchedOff, double samples)
    {
        var start = new ProcessStartInfo(Workspace.Tool, [Workspace.Script("cable"), "--json", "--set", $"n={Number(samples)}"]);
        if (switchedOff is not null)
            start.Environment["DOTNET_Enable" + switchedOff] = "0";
        var json = "";
        var measurement = Timed(samples, () => json = Workspace.Execute(start));
        using var document = JsonDocument.Parse(json);
        var history = document.RootElement.GetProperty("results")[0].GetProperty("history").EnumerateArray();
        var shared = history.Single(point => point.GetProperty("samples").GetInt64() == 1e7);
        return measurement with { Pf = shared.GetProperty("pf").GetDouble() };
    }

    private static double PeakMegabytes(string samples)
    {
        var record = Path.Combine(Workspace.Scratch, "peak.txt");
        Workspace.Execute("/usr/bin/time", "-f", "%M", "-o", record, Workspace.Tool, Workspace.Script("cable"), "--set", "n=" + samples);
        return double.Parse(File.ReadAllText(record), CultureInfo.InvariantCulture) * 1024 / 1e6;
    }
}
