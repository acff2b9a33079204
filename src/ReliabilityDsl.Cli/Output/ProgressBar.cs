using ReliabilityDsl.Results;
using ReliabilityDsl.Running;
using ReliabilityDsl.Text;
using Spectre.Console;

namespace ReliabilityDsl.Cli.Output;

/// <summary>Shows how far a long analysis has come, on a screen only, and leaves no trace there.</summary>
internal sealed class ProgressBar(Terminal terminal) : IProgress<RunProgress>
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private RunProgress? latest;

    private RunProgress? Latest
    {
        get
        {
            lock (gate)
                return latest;
        }
    }

    public RunOptions Attached(RunOptions options) => terminal.IsScreen ? options with { Progress = this } : options;

    /// <summary>Paints while a run with <see cref="Attached"/> options goes on.</summary>
    public RunRecord During(Func<RunRecord> run, CancellationToken token)
    {
        if (!terminal.IsScreen)
            return run();
        lock (gate)
            latest = null;
        using var done = CancellationTokenSource.CreateLinkedTokenSource(token);
        var painter = new Thread(() => Paint(done.Token.WaitHandle)) { IsBackground = true };
        painter.Start();
        try
        {
            return run();
        }
        finally
        {
            done.Cancel();
            painter.Join();
        }
    }

    public void Report(RunProgress value)
    {
        lock (gate)
            latest = value;
    }

    private void Paint(WaitHandle done)
    {
        do
        {
            if (done.WaitOne(Patience))
                return;
        }
        while (Latest is null);

        try
        {
            if (terminal.Screen is { CanRedraw: true } screen)
                Animate(screen, done);
            terminal.Flush();
        }
        catch (IOException)
        {
            // The window was closed; the run goes on without its bar.
        }
    }

    private void Animate(Screen screen, WaitHandle done) => screen.Console.Progress()
        .AutoClear(true)
        .AutoRefresh(false)
        .Columns(new ProgressBarColumn { Width = 24 }, new TaskDescriptionColumn())
        .Start(context =>
        {
            var task = context.AddTask("…", maxValue: 1);
            do
            {
                var (method, fraction, evaluations, pf) = Latest!.Value;
                task.IsIndeterminate = fraction is null;
                task.Value = Math.Clamp(fraction ?? 0, 0, 0.999);
                task.Description = Markup.Escape(
                    $"{method}{(fraction is null ? "" : $" {(int)(100 * task.Value)}%")}, {Words.Count(evaluations, "evaluation")}" +
                    (pf is > 0 ? $", pf ≈ {Digits.Probability(pf, 3)}" : ""));
                context.Refresh();
            }
            while (!done.WaitOne(Refresh));
        });
}
