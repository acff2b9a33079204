using System.Runtime.ExceptionServices;

namespace ReliabilityDsl.Binding;

/// <summary>Runs work where deep nesting cannot overflow the stack, which would end the process.</summary>
internal static class LargeStack
{
    private const int Bytes = 64 << 20;

    /// <summary>A browser has no threads, and so only the stack that it starts with.</summary>
    public static bool IsAvailable => !OperatingSystem.IsBrowser();

    public static T Run<T>(Func<T> work)
    {
        if (!IsAvailable)
            return work();
        var result = default(T);
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(
            () =>
            {
                try
                {
                    result = work();
                }
                catch (Exception exception)
                {
                    failure = ExceptionDispatchInfo.Capture(exception);
                }
            },
            Bytes)
        { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result!;
    }
}
