using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ReliabilityDsl.External.Executors;

/// <summary>A program started with no shell and no input, which does not outlive this object, and nor does what it starts.</summary>
internal sealed class ChildProcess : IDisposable
{
    private const int KillSignal = 9;

    // setsid gives the program a process group of its own. The group holds descendants whose parent has ended, which no walk
    // down the process tree finds, and it is out of reach of the terminal's Ctrl-C, which would look like a failed run.
    private static readonly Lazy<string?> NewSession = new(() => OperatingSystem.IsLinux() ? ProgramPath.Find("setsid") : null);

    private readonly Process process;
    private readonly Thread[] copiers;
    private volatile bool flooded;

    /// <param name="start">From <see cref="StartOf"/>.</param>
    /// <param name="output">Takes standard output.</param>
    /// <param name="errors">Takes standard error.</param>
    public ChildProcess(ProcessStartInfo start, Stream output, Stream errors)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new ExecutorException($"'{start.FileName}' could not be started: {new Win32Exception(error.NativeErrorCode).Message}.");
        }

        process.StandardInput.Close();
        copiers = [Copy(process.StandardOutput.BaseStream, output), Copy(process.StandardError.BaseStream, errors)];
    }

    /// <summary>Whether programs are known to be out of reach of the terminal's Ctrl-C.</summary>
    public static bool IsSheltered => NewSession.Value is not null;

    /// <summary>Whether it was stopped because what it printed was too much, or could not be stored.</summary>
    public bool Flooded => flooded;

    /// <param name="program">A full path.</param>
    /// <param name="arguments">Passed as they are.</param>
    /// <param name="folder">The working directory.</param>
    public static ProcessStartInfo StartOf(string program, IEnumerable<string> arguments, string folder)
    {
        ProcessStartInfo start;
        if (NewSession.Value is { } setsid)
            start = new(setsid, [program, .. arguments]);
        else if (OperatingSystem.IsWindows() && BatchFile.Is(program))
            start = new(Path.Combine(Environment.SystemDirectory, "cmd.exe"), BatchFile.CommandLine(program, arguments));
        else
            start = new(program, arguments);

        // Windows sends no Ctrl-C to a new process group.
        if (OperatingSystem.IsWindows())
            start.CreateNewProcessGroup = true;
        start.WorkingDirectory = folder;
        start.Environment["PWD"] = folder;
        return start;
    }

    /// <summary>The exit code; null if the time ran out or it flooded its output.</summary>
    public int? Wait(double? seconds, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        while (!process.WaitForExit(20))
        {
            cancellation.ThrowIfCancellationRequested();
            if (flooded || clock.Elapsed.TotalSeconds > seconds)
                return null;
        }

        return process.ExitCode;
    }

    public void Dispose()
    {
        try
        {
            if (!process.HasExited)
                process.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or AggregateException)
        {
            // It ended by itself meanwhile, or part of it belongs to another user.
        }

        if (NewSession.Value is not null)
            _ = Kill(-process.Id, KillSignal);
        foreach (var copier in copiers)
            copier.Join(TimeSpan.FromSeconds(5));
        process.Dispose();
    }

    private Thread Copy(Stream from, Stream to)
    {
        var thread = new Thread(() =>
        {
            try
            {
                var buffer = new byte[16_384];
                while (!flooded && from.Read(buffer) is var count and > 0)
                {
                    to.Write(buffer, 0, count);
                    if (to.Position > Decks.OutputReader.LargestOutput)
                        flooded = true;
                }
            }
            catch (IOException)
            {
                flooded = true;
            }
            catch (ObjectDisposedException)
            {
                // A daemon that the program left behind kept the pipe open past the end of the run.
            }
            finally
            {
                from.Dispose();
            }
        })
        { IsBackground = true };
        thread.Start();
        return thread;
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);
}
