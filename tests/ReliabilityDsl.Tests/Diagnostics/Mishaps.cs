namespace ReliabilityDsl.Tests.Diagnostics;

/// <summary>What no script can bring about by itself, staged through the options of a run.</summary>
internal static class Mishaps
{
    /// <summary>Runs a script, which must sample for long enough to report its progress.</summary>
    public static RunResult Run(string script, string mishap)
    {
        using var stop = new CancellationTokenSource();
        var options = mishap switch
        {
            "interruption" => OnProgress(stop.Cancel),
            "bug" => OnProgress(() => throw new InvalidOperationException("A bug.")),
            "no memory" => OnProgress(() => throw new InsufficientMemoryException()),
            "disk failure" => OnProgress(() => throw new IOException("The disk has failed.")),
            "no room for draws" => new RunOptions { OpenDraws = () => throw new IOException("The disk is full.") },
            _ => throw new ArgumentException($"There is no mishap '{mishap}'.", nameof(mishap)),
        };
        return Script.RunFile(script, options, stop.Token);
    }

    private static RunOptions OnProgress(Action happen) => new() { Progress = new Trigger(happen) };

    // Progress<T> would call it later and on another thread, outside the analysis.
    private sealed class Trigger(Action happen) : IProgress<RunProgress>
    {
        public void Report(RunProgress value)
        {
            if (value.Fraction is null or > 0)
                happen();
        }
    }
}
