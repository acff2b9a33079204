using System.Reflection;
using System.Runtime.CompilerServices;
using ReliabilityDsl.Graph;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>An <see cref="Op"/> on one vector. Operands that it does not have repeat the first.</summary>
internal interface ILaneOperation
{
    static abstract TV Apply<TV>(TV a, TV b, TV c)
        where TV : unmanaged, ILanes<TV>;
}

/// <summary>The result's column and the operands of a <see cref="ColumnOperation"/>. The result is never one of the operands.</summary>
internal readonly record struct ColumnCall(int Result, int A, int B, int C);

/// <summary>One pass over columns.</summary>
internal abstract class ColumnOperation
{
    /// <summary>The same operation on one vector, if a fused kernel may call it.</summary>
    public virtual MethodInfo? OnOneVector => null;

    public abstract void Run(Columns columns, in ColumnCall call, int count);
}

/// <summary>An operation that is exact in every lane.</summary>
internal unsafe class LanewiseOperation<TV, TOperation> : ColumnOperation
    where TV : unmanaged, ILanes<TV>
    where TOperation : struct, ILaneOperation
{
    public override MethodInfo? OnOneVector => new Func<TV, TV, TV, TV>(TOperation.Apply).Method;

    public override void Run(Columns columns, in ColumnCall call, int count) => Pass(columns, call, count);

    /// <summary>Says whether some result may be NaN.</summary>
    [MethodImpl(Hot)]
    protected static bool Pass(Columns columns, in ColumnCall call, int count)
    {
        // A constant is read as a column that does not advance.
        TV firstA = columns.At(call.A, 0), firstB = columns.At(call.B, 0), firstC = columns.At(call.C, 0);
        var a = call.A < 0 ? (double*)&firstA : columns.Start(call.A);
        var b = call.B < 0 ? (double*)&firstB : columns.Start(call.B);
        var c = call.C < 0 ? (double*)&firstC : columns.Start(call.C);
        nint stepA = call.A < 0 ? 0 : TV.Count, stepB = call.B < 0 ? 0 : TV.Count, stepC = call.C < 0 ? 0 : TV.Count;
        var result = columns.Start(call.Result);
        TV sum = 0.0;
        for (var end = result + count; result < end; result += TV.Count, a += stepA, b += stepB, c += stepC)
        {
            var value = TOperation.Apply(TV.Load(a), TV.Load(b), TV.Load(c));
            TV.Store(result, value);
            sum += value;
        }

        return TV.UndefinedLanes(sum) != 0;
    }
}

/// <summary>
/// A function whose vector form gives NaN outside its usual range. Those lanes are done again by <see cref="Operations"/>.
/// </summary>
internal sealed class PatchedOperation<TV, TOperation>(Op op) : LanewiseOperation<TV, TOperation>
    where TV : unmanaged, ILanes<TV>
    where TOperation : struct, ILaneOperation
{
    public override MethodInfo? OnOneVector => null;

    public override void Run(Columns columns, in ColumnCall call, int count)
    {
        if (Pass(columns, call, count))
            ScalarOperation.Patch(op, columns, call, count);
    }
}

/// <summary>A function with no vector form.</summary>
internal sealed class ScalarOperation(Op op) : ColumnOperation
{
    /// <summary>Does again the lanes in which a vector form gave NaN.</summary>
    public static void Patch(Op op, Columns columns, in ColumnCall call, int count)
    {
        var result = columns[call.Result];
        for (var lane = 0; lane < count; lane++)
        {
            if (double.IsNaN(result[lane]))
                result[lane] = Operations.ApplyFunction(op, columns.At(call.A, lane), columns.At(call.B, lane));
        }
    }

    public override void Run(Columns columns, in ColumnCall call, int count)
    {
        var result = columns[call.Result];
        for (var lane = 0; lane < count; lane++)
            result[lane] = Operations.ApplyFunction(op, columns.At(call.A, lane), columns.At(call.B, lane));
    }
}
