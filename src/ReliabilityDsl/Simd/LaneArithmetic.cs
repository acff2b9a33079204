using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>The cheap operations, each with the same bits as in <see cref="Graph.Operations"/>.</summary>
internal static class LaneArithmetic
{
    public readonly struct Add : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => a + b;
    }

    public readonly struct Subtract : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => a - b;
    }

    public readonly struct Multiply : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => a * b;
    }

    public readonly struct Divide : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => a / b;
    }

    public readonly struct Negate : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => a ^ -0.0;
    }

    public readonly struct Abs : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => a & TV.Bits(long.MaxValue);
    }

    public readonly struct Sqrt : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => TV.Sqrt(a);
    }

    public readonly struct Floor : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => TV.Floor(a);
    }

    public readonly struct Ceiling : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => TV.Floor(a ^ -0.0) ^ -0.0;
    }

    public readonly struct Sign : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => TV.IfLess(0.0, a, 1.0, TV.IfLess(a, 0.0, -1.0, a));
    }

    public readonly struct Min : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => TV.Min(a, b);
    }

    public readonly struct Max : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => TV.Max(a, b);
    }

    public readonly struct Any : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV>
        {
            var least = TV.Min(a, b);
            return TV.IfEqual(least, least, least, TV.IfLess(a, 0.0, a, TV.IfLess(b, 0.0, b, least)));
        }
    }

    public readonly struct All : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV>
        {
            var most = TV.Max(a, b);
            return TV.IfEqual(most, most, most, TV.IfAtMost(0.0, a, a, TV.IfAtMost(0.0, b, b, most)));
        }
    }

    public readonly struct Scale : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => TV.IfEqual(a, 0.0, 0.0, TV.IfEqual(b, 0.0, 0.0, a * b));
    }

    public readonly struct Select : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => TV.IfLess(a, 0.0, b, TV.IfAtMost(0.0, a, c, a));
    }
}
