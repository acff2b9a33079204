using System.Runtime.ExceptionServices;

namespace ReliabilityDsl.Execution;

/// <summary>Runs numbered blocks of work on several threads, with an outcome that does not depend on how many.</summary>
internal static class BlockRunner
{
    private const int MostThreads = 1024;

    /// <summary>Works on blocks 0, 1, … and hands over their results in that order, until told to stop, cancelled or done.</summary>
    /// <param name="context">The threads and the cancellation. Cancelling ends the run early and does not throw.</param>
    /// <param name="blockCount">The most blocks to run.</param>
    /// <param name="createState">Makes one thread's working memory, which is disposed of at the end if it can be.</param>
    /// <param name="work">The result of a block. It must depend on the block's number alone, and not point into the state.</param>
    /// <param name="accept">Takes each result, one call at a time, and says whether to go on. Later blocks are then discarded.</param>
    /// <param name="lead">How many results each thread may leave waiting behind an unfinished block; fewer where they are large.</param>
    /// <returns>How many blocks were accepted.</returns>
    public static long Run<TState, TResult>(
        RunContext context, long blockCount, Func<TState> createState, Func<TState, long, TResult> work, Func<TResult, bool> accept,
        int lead = 256)
    {
        var threads = (int)Math.Clamp(blockCount, 1, Math.Clamp(context.Threads, 1, MostThreads));
        var window = (int)Math.Clamp(blockCount, 1, lead * threads);
        var schedule = new Schedule<TState, TResult>(blockCount, window, createState, work, accept, context.Cancellation);
        for (var helper = 1; helper < threads; helper++)
            ThreadPool.QueueUserWorkItem(_ => schedule.Work());
        schedule.Work();
        return schedule.Finish();
    }

    /// <summary>Runs blocks that each write to a place of their own. Returns how many, counted from the first, are complete.</summary>
    public static long ForEach<TState>(RunContext context, long blockCount, Func<TState> createState, Action<TState, long> work) =>
        Run(context, blockCount, createState, (state, block) =>
        {
            work(state, block);
            return true;
        }, goOn => goOn);

    private sealed class Schedule<TState, TResult>(
        long blockCount, int window, Func<TState> createState, Func<TState, long, TResult> work, Func<TResult, bool> accept,
        CancellationToken cancellation)
    {
        private readonly object gate = new();
        private readonly Outcome?[] waiting = new Outcome?[window];
        private long started;
        private long accepted;
        private int working;
        private bool stopped;
        private Exception? failure;

        public void Work()
        {
            lock (gate)
                working++;
            var state = default(TState);
            var hasState = false;
            for (var block = Exchange(-1, null); block >= 0;)
            {
                Outcome outcome;
                try
                {
                    if (!hasState)
                    {
                        state = createState();
                        hasState = true;
                    }

                    outcome = new Outcome(work(state!, block), null);
                }
                catch (Exception error)
                {
                    outcome = new Outcome(default, error);
                }

                block = Exchange(block, outcome);
            }

            (state as IDisposable)?.Dispose();
            lock (gate)
            {
                working--;
                Monitor.PulseAll(gate);
            }
        }

        public long Finish()
        {
            lock (gate)
            {
                while (working > 0)
                    Monitor.Wait(gate);
                if (failure is not null && !(failure is OperationCanceledException && cancellation.IsCancellationRequested))
                    ExceptionDispatchInfo.Throw(failure);
                return accepted;
            }
        }

        /// <summary>Hands in one block and takes the number of the next, or −1.</summary>
        private long Exchange(long block, Outcome? outcome)
        {
            lock (gate)
            {
                if (outcome is not null)
                {
                    var wasFull = started - accepted == waiting.Length;
                    waiting[block % waiting.Length] = outcome;
                    AcceptInOrder();
                    if (wasFull)
                        Monitor.PulseAll(gate);
                }

                while (!stopped && started < blockCount && started - accepted == waiting.Length)
                    Monitor.Wait(gate);
                return stopped || started >= blockCount || cancellation.IsCancellationRequested ? -1 : started++;
            }
        }

        // An exception takes its turn like a result, so the one that surfaces is the one that a single thread would have met.
        private void AcceptInOrder()
        {
            while (!stopped && waiting[accepted % waiting.Length] is { } next)
            {
                waiting[accepted % waiting.Length] = null;
                failure = next.Error;
                try
                {
                    stopped = failure is not null || !accept(next.Result!);
                }
                catch (Exception error)
                {
                    failure = error;
                    stopped = true;
                }

                accepted += failure is null ? 1 : 0;
            }
        }

        private readonly record struct Outcome(TResult? Result, Exception? Error);
    }
}
