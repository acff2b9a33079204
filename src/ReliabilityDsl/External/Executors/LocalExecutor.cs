using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace ReliabilityDsl.External.Executors;

/// <summary>Runs evaluations on this machine, at most <paramref name="most"/> at a time over all callers.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing to release unless its wait handle is asked for.")]
internal sealed class LocalExecutor(int most) : IExecutor
{
    /// <summary>How long after a program has ended the signal that ended it may still be on its way to our own token.</summary>
    private const double SignalDelaySeconds = 0.2;

    /// <summary>Where Ctrl-C cannot reach the program, that wait is at most this share of the run's time.</summary>
    private const double LargestShareOfRun = 0.02;

    private readonly SemaphoreSlim places = new(most);

    // Threads of its own, since they only wait: the pool would add them far too slowly for many jobs.
    public void Run(IReadOnlyList<IJob> jobs, CancellationToken cancellation)
    {
        var waiting = new ConcurrentQueue<IJob>(jobs);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        ExceptionDispatchInfo? firstError = null;
        var workers = Enumerable.Range(0, Math.Min(most, jobs.Count)).Select(_ => new Thread(Work) { IsBackground = true }).ToList();
        workers.ForEach(worker => worker.Start());
        workers.ForEach(worker => worker.Join());
        cancellation.ThrowIfCancellationRequested();
        firstError?.Throw();

        void Work()
        {
            try
            {
                while (waiting.TryDequeue(out var job))
                    Settle(job, stop.Token);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref firstError, ExceptionDispatchInfo.Capture(error), null);
                stop.Cancel();
            }
        }
    }

    private void Settle(IJob job, CancellationToken cancellation)
    {
        places.Wait(cancellation);
        try
        {
            while (job.NextAttempt() is { } attempt)
                job.Finish(attempt, Attempt(attempt, cancellation));
        }
        finally
        {
            places.Release();
        }
    }

    private static Ending Attempt(Launch launch, CancellationToken cancellation)
    {
        try
        {
            return Execute(launch, cancellation);
        }
        catch (Exception error) when (error is OperationCanceledException or ExecutorException)
        {
            launch.Folder.Delete();
            throw;
        }
    }

    private static Ending Execute(Launch launch, CancellationToken cancellation)
    {
        var program = ProgramPath.IsPath(launch.Program) ? launch.Program : ProgramPath.Find(launch.Program)
            ?? throw new ExecutorException(
                $"There is no program '{launch.Program}' on the PATH. Write one beside the script as \"./{launch.Program}\".");
        var start = ChildProcess.StartOf(program, launch.Arguments, launch.Folder.Path);
        var clock = Stopwatch.StartNew();
        int? code;
        ChildProcess child;
        using (var output = File.Create(launch.Folder.StandardOutput))
        using (var errors = File.Create(launch.Folder.StandardError))
        using (child = new ChildProcess(start, output, errors))
            code = child.Wait(launch.TimeLimit, cancellation);

        var seconds = clock.Elapsed.TotalSeconds;
        ThrowIfInterrupted(seconds, cancellation);
        if (child.Flooded)
            return new Ending("the program printed more than could be stored");
        if (code is null)
            return Ending.TimedOut(launch.TimeLimit!.Value);
        launch.Folder.RecordExit(code.Value, seconds);
        return Ending.Exited(code.Value, seconds);
    }

    // A solver that gets the signal too may write what it has so far and end with 0. That must never reach the journal. Even a
    // sheltered one gets the SIGTERM that a scheduler or a shutdown sends to every process.
    private static void ThrowIfInterrupted(double runSeconds, CancellationToken cancellation)
    {
        var wait = ChildProcess.IsSheltered ? Math.Min(SignalDelaySeconds, LargestShareOfRun * runSeconds) : SignalDelaySeconds;
        cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(wait));
        cancellation.ThrowIfCancellationRequested();
    }
}
