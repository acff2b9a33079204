using System.Runtime.CompilerServices;
using ReliabilityDsl.Graph;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>aᵇ = exp(b·ln a), with the rounding error of b·ln a carried along, since a large exponent would magnify it.</summary>
/// <remarks>It takes two passes, as one chain through both functions is too long for the processor to overlap with the next.</remarks>
internal sealed unsafe class PowerOperation<TV> : ColumnOperation
    where TV : unmanaged, ILanes<TV>
{
    // Beyond this the exponential leaves the range of its vector form.
    private const double LargestExponent = 700;

    [SkipLocalsInit]
    public override void Run(Columns columns, in ColumnCall call, int count)
    {
        var errors = stackalloc double[columns.Capacity];
        Exponents(columns, call, errors, count);
        if (Exponentials(columns.Start(call.Result), errors, count))
            ScalarOperation.Patch(Op.Power, columns, call, count);
    }

    [MethodImpl(Hot)]
    private static void Exponents(Columns columns, in ColumnCall call, double* errors, int count)
    {
        // A constant is read as a column that does not advance.
        TV firstA = columns.At(call.A, 0), firstB = columns.At(call.B, 0);
        var a = call.A < 0 ? (double*)&firstA : columns.Start(call.A);
        var b = call.B < 0 ? (double*)&firstB : columns.Start(call.B);
        nint stepA = call.A < 0 ? 0 : TV.Count, stepB = call.B < 0 ? 0 : TV.Count;
        var result = columns.Start(call.Result);
        for (nint lane = 0; lane < count; lane += TV.Count, a += stepA, b += stepB)
        {
            TV basis = TV.Load(a), power = TV.Load(b);
            var log = Elementary<TV>.Log(basis, out var logError);
            var product = power * log;
            TV.Store(errors + lane, TV.MulAdd(power, logError, TV.FusedMulAdd(power, log, product ^ -0.0)));
            TV.Store(result + lane, Elementary<TV>.WherePositive(basis, product));
        }
    }

    // Says whether some result may be NaN.
    [MethodImpl(Hot)]
    private static bool Exponentials(double* result, double* errors, int count)
    {
        TV sum = 0.0;
        for (nint lane = 0; lane < count; lane += TV.Count)
        {
            var exponent = TV.Load(result + lane);
            var value = Elementary<TV>.Within(exponent, LargestExponent, Elementary<TV>.Exp(exponent, TV.Load(errors + lane)));
            TV.Store(result + lane, value);
            sum += value;
        }

        return TV.UndefinedLanes(sum) != 0;
    }
}
