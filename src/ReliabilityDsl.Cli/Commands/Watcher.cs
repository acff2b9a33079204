using System.Globalization;
using ReliabilityDsl.Cli.Output;
using ReliabilityDsl.Diagnostics;
using ReliabilityDsl.Reporting.Outline;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Cli.Commands;

/// <summary>Runs a script again whenever a file that it read is saved.</summary>
/// <remarks>It polls: change notifications miss editors that save by renaming, links, and network and container mounts.</remarks>
internal static class Watcher
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(150);

    public static int Repeat(Call call, string script, Func<RunRecord> run, CancellationToken stop)
    {
        var stamps = new Dictionary<string, Stamp> { [Path.GetFullPath(script)] = default };
        while (!stop.IsCancellationRequested)
        {
            // Stamps are taken before the run, so that a save during it is not missed.
            stamps = stamps.Keys.ToDictionary(path => path, Stamp.Of);
            call.Out.Clear();
            foreach (var path in FilesReadBy(call, run))
                stamps.TryAdd(path, Stamp.Of(path));
            call.Out.Flush();
            if (stop.IsCancellationRequested)
                break;
            var time = DateTime.Now.ToString("HH:mm:ss", CultureInfo.InvariantCulture);
            call.Error.Line($"\n[{time}] Watching {Words.List(stamps.Keys.Select(Path.GetFileName)!, most: 4)}. Ctrl-C ends.", Tone.Quiet);
            call.Error.Flush();
            WaitForSave(stamps, stop);
        }

        return 130;
    }

    private static IEnumerable<string> FilesReadBy(Call call, Func<RunRecord> run)
    {
        try
        {
            return run().Files.Select(file => file.FullPath).Where(Path.IsPathRooted);
        }
        catch (ScriptException error)
        {
            DiagnosticPrinter.Print(call.Error, [error.Diagnostic]);
            return [];
        }
    }

    // An editor may empty a file and then fill it, so a change counts once it has stood for one interval.
    private static void WaitForSave(Dictionary<string, Stamp> known, CancellationToken stop)
    {
        var last = known.Values.ToList();
        while (!stop.WaitHandle.WaitOne(Interval))
        {
            var now = known.Keys.Select(Stamp.Of).ToList();
            if (now.SequenceEqual(last) && !now.SequenceEqual(known.Values))
                return;
            last = now;
        }
    }

    private readonly record struct Stamp(DateTime Written, long Length)
    {
        public static Stamp Of(string path)
        {
            try
            {
                var file = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
                return new(file.LastWriteTimeUtc, file.Length);
            }
            catch (Exception missing) when (missing is IOException or UnauthorizedAccessException or ArgumentException)
            {
                return default;
            }
        }
    }
}
