using System.ComponentModel;
using System.Diagnostics;

namespace ReliabilityDsl.Benchmarks;

/// <summary>A row could not be measured: a peer is missing, say.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);

/// <summary>The files and the other programs that the benchmark uses.</summary>
internal static class Workspace
{
    private static readonly Lazy<string> InstalledTool = new(Install);
    private static readonly Lazy<string> BuiltEmptyProgram = new(BuildEmptyProgram);

    public static string Root { get; } = FindRoot();

    public static string Scratch => Directory.CreateDirectory(Path.Combine(Root, "artifacts", "benchmark")).FullName;

    /// <summary>
    /// The command <c>reldsl</c>: that which RELDSL names, or else this checkout's, packed and installed as a user would.
    /// </summary>
    public static string Tool => InstalledTool.Value;

    /// <summary>What <c>dotnet new console</c> makes, built for release. It prints one line.</summary>
    public static string EmptyProgram => BuiltEmptyProgram.Value;

    private static string Project => Path.Combine(Root, "tests", "ReliabilityDsl.Benchmarks");

    public static string Script(string name) => Path.Combine(Project, "Scripts", name + ".rel");

    public static string Peer(string file) => Path.Combine(Project, "Peers", file);

    public static string Python(string file, params string[] arguments) =>
        Execute(Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3", [Peer(file), .. arguments]);

    /// <summary>Runs a program to its end, and returns its standard output.</summary>
    public static string Execute(string program, params string[] arguments) => Execute(new ProcessStartInfo(program, arguments));

    public static string Execute(ProcessStartInfo start, int exitCode = 0)
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == exitCode
                ? output
                : throw new BenchmarkException($"{start.FileName} failed: {errors.Result}{output}");
        }
        catch (Win32Exception)
        {
            throw new BenchmarkException($"{start.FileName} could not be started. docs/performance.md lists what the benchmark needs.");
        }
    }

    private static string Install()
    {
        if (Environment.GetEnvironmentVariable("RELDSL") is { } given)
            return given;
        var folder = new DirectoryInfo(Path.Combine(Scratch, "tool"));
        if (folder.Exists)
            folder.Delete(recursive: true);
        var packages = Path.Combine(folder.FullName, "packages");
        Execute("dotnet", "pack", Path.Combine(Root, "src", "ReliabilityDsl.Cli"), "-c", "Release", "-o", packages);
        Execute("dotnet", "tool", "install", "reldsl", "--tool-path", folder.FullName, "--source", packages);
        return Path.Combine(folder.FullName, "reldsl");
    }

    // It takes none of this repository's build settings.
    private static string BuildEmptyProgram()
    {
        var folder = Path.Combine(Scratch, "empty");
        Execute("dotnet", "new", "console", "--force", "--no-restore", "--output", folder);
        Execute(
            "dotnet", "build", folder, "-c", "Release", "-o", Path.Combine(folder, "bin"),
            "-p:ImportDirectoryBuildProps=false", "-p:ImportDirectoryPackagesProps=false");
        return Path.Combine(folder, "bin", "empty");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ReliabilityDsl.sln")))
            folder = folder.Parent ?? throw new BenchmarkException("The benchmark must run inside the repository.");
        return folder.FullName;
    }
}
