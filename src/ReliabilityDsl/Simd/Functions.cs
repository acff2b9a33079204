using System.Runtime.CompilerServices;
using static ReliabilityDsl.Simd.JitHints;

namespace ReliabilityDsl.Simd;

/// <summary>The functions that have a vector form. Each gives NaN outside the range that it covers.</summary>
internal static class Functions
{
    public readonly struct Exp : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => Elementary<TV>.Within(a, 700, Elementary<TV>.Exp(a, 0.0));
    }

    public readonly struct Log : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => Elementary<TV>.WherePositive(a, Elementary<TV>.Log(a));
    }

    public readonly struct Sin : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => TV.IfEqual(a, 0.0, a, Elementary<TV>.Within(a, 1e6, Elementary<TV>.Sin(a)));
    }

    public readonly struct Cos : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => Elementary<TV>.Within(a, 1e6, Elementary<TV>.Cos(a));
    }

    public readonly struct Tan : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => Sin.Apply(a, b, c) / Elementary<TV>.Cos(a);
    }

    public readonly struct Asin : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => Angles<TV>.Atan2(a, Angles<TV>.OtherLeg(a));
    }

    public readonly struct Acos : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => Angles<TV>.Atan2(Angles<TV>.OtherLeg(a), a);
    }

    public readonly struct Atan : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => Angles<TV>.Atan2(a, 1.0);
    }

    public readonly struct Atan2 : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => Angles<TV>.Atan2(a, b);
    }

    public readonly struct Sinh : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => Hyperbolic<TV>.Sinh(a);
    }

    public readonly struct Cosh : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => Hyperbolic<TV>.Cosh(a);
    }

    public readonly struct Tanh : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => Hyperbolic<TV>.Tanh(a);
    }

    public readonly struct Erf : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => ErrorFunction<TV>.Erf(a);
    }

    public readonly struct Phi : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => NormalFunctions<TV>.Phi(a);
    }

    public readonly struct InvPhi : ILaneOperation
    {
        [MethodImpl(Inline)]
        public static TV Apply<TV>(TV a, TV b, TV c)
            where TV : unmanaged, ILanes<TV> => NormalFunctions<TV>.InvPhi(a);
    }
}
