namespace ReliabilityDsl.Execution;

/// <summary>Passes on progress ten times a second at most, and none from a run that is over sooner.</summary>
internal sealed class ProgressThrottle(IProgress<RunProgress>? progress)
{
    private const int IntervalMilliseconds = 100;

    private long due = Environment.TickCount64 + IntervalMilliseconds;

    public bool IsDue => progress is not null && Environment.TickCount64 >= due;

    public void Report(RunProgress state)
    {
        due = Environment.TickCount64 + IntervalMilliseconds;
        progress?.Report(state);
    }
}
