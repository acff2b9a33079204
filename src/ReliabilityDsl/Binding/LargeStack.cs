using System.Runtime.ExceptionServices;

namespace ReliabilityDsl.Binding;

/// <summary>Runs work where deep nesting cannot overflow the stack, which would end the process.</summary>
internal static class LargeStack
{
    private const int Bytes = 64 << 20;

    public static T Run<T>(Func<T> work)
    {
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
