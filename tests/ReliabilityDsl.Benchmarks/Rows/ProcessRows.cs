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
            "Whole process: the cable, `form` and 1e6 samples", Time(runs[0].Seconds), $"time, over OpenTURNS's script ({Time(runs[1].Seconds)})",
            runs[1].Over(runs[0]), 1.0 / 3);
    }

    public static void Memory()
    {
        var (small, large) = (PeakMegabytes("1e6"), PeakMegabytes("1e9"));
        Test("Peak memory, 1e9 samples of the cable", $"{Number(large)} MB", $"1e6 samples, {Number(small)} MB", "< 150 MB", large < 150);
    }

    /// <summary>The narrower paths, with the wider instructions switched off for the whole runtime.</summary>
    public static void Paths()
    {
        (string Name, string? Off)[] paths = [(Simd.VectorPath.Best.ToString(), null), ("AVX2", "AVX512"), ("portable", "AVX2")];
        paths = [.. paths.DistinctBy(path => path.Name)];
        var runs = Series.Interleaved(3, [.. paths.Select(path => (Func<Measurement>)(() => Cable(path.Off)))]);
        foreach (var (path, run) in paths.Zip(runs))
            Test($"Whole process, {path.Name} path", Rate(run), "", "the same failures", run.Last.Pf == runs[0].Last.Pf);
    }

    private static Measurement Cable(string? switchedOff)
    {
        var start = new ProcessStartInfo(Workspace.Tool, [Workspace.Script("cable"), "--json", "--set", "n=4e8"]);
        if (switchedOff is not null)
            start.Environment["DOTNET_Enable" + switchedOff] = "0";
        var json = "";
        var measurement = Timed(4e8, () => json = Workspace.Execute(start));
        using var document = JsonDocument.Parse(json);
        return measurement with { Pf = document.RootElement.GetProperty("results")[0].GetProperty("pf").GetDouble() };
    }

    private static double PeakMegabytes(string samples)
    {
        var record = Path.Combine(Workspace.Scratch, "peak.txt");
        Workspace.Execute("/usr/bin/time", "-f", "%M", "-o", record, Workspace.Tool, Workspace.Script("cable"), "--set", "n=" + samples);
        return double.Parse(File.ReadAllText(record), CultureInfo.InvariantCulture) * 1024 / 1e6;
    }
}
