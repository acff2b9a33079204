using ReliabilityDsl.Running;

namespace ReliabilityDsl;

/// <summary>Runs scripts. A wrong script throws nothing: see <see cref="RunResult.Diagnostics"/>. Any number may run at once.</summary>
/// <example><code>
/// var run = Script.Run("let R ~ Normal(12, 1)\nlet S ~ Normal(5, 2)\nlet r = form(R - S)");
/// Console.WriteLine(run["r"].Beta);
/// </code></example>
public static class Script
{
    private const string Unnamed = "script";

    /// <summary>Runs the text of a script. Files that it names are relative to the working directory.</summary>
    /// <param name="text">The script.</param>
    /// <param name="options">Overrides, seed, threads and progress.</param>
    /// <param name="cancellation">Ends the run early, with <see cref="RunResult.Interrupted"/> set and the results so far.</param>
    public static RunResult Run(string text, RunOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Start(loader => loader.AddText(text, Unnamed), options, solve: true, cancellation);
    }

    /// <summary>Runs a script file. Files that it names are relative to its folder.</summary>
    /// <inheritdoc cref="Run"/>
    public static RunResult RunFile(string path, RunOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Start(loader => loader.AddFile(path), options, solve: true, cancellation);
    }

    /// <summary>Validates the text of a script without solving anything.</summary>
    /// <inheritdoc cref="Run"/>
    public static RunResult Check(string text, RunOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Start(loader => loader.AddText(text, Unnamed), options, solve: false, cancellation);
    }

    /// <summary>Validates a script file without solving anything.</summary>
    /// <inheritdoc cref="Run"/>
    public static RunResult CheckFile(string path, RunOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Start(loader => loader.AddFile(path), options, solve: false, cancellation);
    }

    private static RunResult Start(Action<ScriptLoader> load, RunOptions? options, bool solve, CancellationToken cancellation) =>
        new(ScriptRunner.Run(load, options ?? new(), solve, cancellation));
}
