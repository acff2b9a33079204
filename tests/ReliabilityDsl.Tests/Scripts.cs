using ReliabilityDsl.Diagnostics;

namespace ReliabilityDsl.Tests;

/// <summary>Runs scripts for tests, failing with the diagnostics where one is not as expected.</summary>
internal static class Scripts
{
    /// <summary>The top of the repository.</summary>
    public static string Root { get; } = FindRoot();

    /// <summary>Runs a script that must have no errors.</summary>
    public static RunResult Run(string text, RunOptions? options = null)
    {
        var run = Script.Run(text, options);
        Assert.That(run.HasErrors, Is.False, () => string.Join('\n', run.Diagnostics));
        return run;
    }

    /// <summary>The value of an expression, after some definitions.</summary>
    public static double Value(string expression, string definitions = "") =>
        Run($"{definitions}\nlet answer = {expression}").Values["answer"];

    /// <summary>The first error of a script that must have one.</summary>
    public static Diagnostic Error(string text, RunOptions? options = null)
    {
        var run = Script.Run(text, options);
        Assert.That(run.ExitCode, Is.EqualTo(2), "The script should have been refused.");
        return run.Diagnostics[0];
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ReliabilityDsl.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
        return folder.FullName;
    }
}
