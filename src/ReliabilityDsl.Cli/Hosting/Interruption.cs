using System.Runtime.InteropServices;

namespace ReliabilityDsl.Cli;

/// <summary>
/// While it lives, Ctrl-C and the termination signals cancel a token instead of ending the process, so that a run can give its
/// estimate so far and stop the programs that it started. A second Ctrl-C ends the process at once.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source;
    private readonly PosixSignalRegistration[] registrations;
    private readonly CancellationToken stop;
    private volatile bool terminated;
    private long firstAt;

    public Interruption(Host host)
    {
        stop = host.Stop;
        source = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Token = source.Token;
        registrations = host.ReceivesSignals ? [Listen(PosixSignal.SIGINT), Listen(PosixSignal.SIGTERM), Listen(PosixSignal.SIGHUP)] : [];
    }

    public CancellationToken Token { get; }

    /// <summary>Whether the whole tool was asked to end, and not just this piece of work.</summary>
    public bool IsFinal => terminated || stop.IsCancellationRequested;

    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
        source.Dispose();
    }

    private PosixSignalRegistration Listen(PosixSignal signal) => PosixSignalRegistration.Create(signal, context =>
    {
        // `timeout` and `dotnet run` pass on a signal that the process group was sent too, so two at once are one request.
        const int SameRequestMilliseconds = 300;
        var now = Environment.TickCount64;
        var first = Interlocked.CompareExchange(ref firstAt, now, 0);
        terminated |= signal != PosixSignal.SIGINT;
        context.Cancel = first == 0 || signal != PosixSignal.SIGINT || now - first < SameRequestMilliseconds;
        try
        {
            source.Cancel();
        }
        catch (ObjectDisposedException)
        {
            // The work ended as the signal arrived.
        }
    });
}
