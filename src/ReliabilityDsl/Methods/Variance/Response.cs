using System.Runtime.CompilerServices;

namespace ReliabilityDsl.Methods.Variance;

/// <summary>The number whose variance is shared out. It is 0 where the subject is undefined, which is counted apart.</summary>
/// <param name="IsEvent">Whether it is 1 where an event happens and 0 elsewhere, rather than a quantity.</param>
/// <param name="IsSurvival">Whether that event is that the condition does not hold. The shares are the same.</param>
/// <param name="Centre">What is taken from a quantity, so that a mean far above the scatter costs no digits.</param>
internal sealed record Response(bool IsEvent, bool IsSurvival = false, double Centre = 0)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<double> subject, Span<double> values)
    {
        var centre = Centre;
        if (!IsEvent)
        {
            for (var lane = 0; lane < subject.Length; lane++)
                values[lane] = double.IsNaN(subject[lane]) ? 0 : subject[lane] - centre;
            return;
        }

        for (var lane = 0; lane < subject.Length; lane++)
            values[lane] = Unsafe.BitCast<bool, byte>(IsSurvival ? subject[lane] >= 0 : subject[lane] < 0);
    }
}
