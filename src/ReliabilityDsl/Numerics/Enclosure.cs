namespace ReliabilityDsl.Numerics;

/// <summary>
/// An interval that is certain to hold a quantity wherever that has a value, with interval arithmetic rounded outwards.
/// An end is moved only if it was rounded, so that 5 − [1, 5] is exactly [0, 4].
/// </summary>
/// <param name="Low">No value is below this.</param>
/// <param name="High">No value is above this. It is below <paramref name="Low"/> where there is no value at all.</param>
internal readonly record struct Enclosure(double Low, double High)
{
    /// <summary>Some real number.</summary>
    public static readonly Enclosure Line = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Nothing is known.</summary>
    public static readonly Enclosure Unknown = Line with { MayBeUndefined = true, MayBeInfinite = true };

    /// <summary>It never has a value.</summary>
    public static readonly Enclosure Undefined = new(double.PositiveInfinity, double.NegativeInfinity) { MayBeUndefined = true };

    public bool MayBeUndefined { get; init; }

    /// <summary>Whether an infinite end may be a value, as 1/0 is, and not just the lack of a bound.</summary>
    public bool MayBeInfinite { get; init; }

    /// <summary>Whether it is exactly 0 with probability 0, though 0 lie in the interval.</summary>
    public bool AvoidsZero { get; init; }

    public bool IsEmpty => Low > High;

    public bool IsPoint => Low == High;

    public bool IsBounded => double.IsFinite(Low) && double.IsFinite(High);

    public bool MayBeZero => !AvoidsZero && Low <= 0 && High >= 0;

    public double Width => High - Low;

    /// <summary>1 if it is never negative, −1 if it is never positive, else 0.</summary>
    public int WeakSign => MayBeUndefined ? 0 : Low >= 0 ? 1 : High <= 0 ? -1 : 0;

    /// <summary>1 if it is positive with probability 1, −1 if it is so negative, else 0.</summary>
    public int Sign => MayBeZero ? 0 : WeakSign;

    /// <summary>The enclosure of its absolute value.</summary>
    public Enclosure Magnitude => Low >= 0 ? this : High <= 0 ? -this : this with { Low = 0, High = Math.Max(-Low, High) };

    public static Enclosure Point(double x) => double.IsNaN(x) ? Undefined : new(x, x) { MayBeInfinite = double.IsInfinity(x) };

    /// <summary>Between two numbers in either order.</summary>
    public static Enclosure Between(double a, double b) => new(Math.Min(a, b), Math.Max(a, b));

    public static Enclosure operator -(Enclosure a) => a with { Low = -a.High, High = -a.Low };

    public static Enclosure operator -(Enclosure a, Enclosure b) => a + (-b);

    public static Enclosure operator +(Enclosure a, Enclosure b) => new(Sum(a.Low, b.Low).Down, Sum(a.High, b.High).Up)
    {
        MayBeUndefined = a.MayBeInfinite && b.MayBeInfinite,
        MayBeInfinite = a.MayBeInfinite || b.MayBeInfinite,
        AvoidsZero = a.WeakSign * b.WeakSign > 0 && !(a.MayBeZero && b.MayBeZero),
    };

    public static Enclosure operator *(Enclosure a, Enclosure b) =>
        Spanning(Product(a.Low, b.Low), Product(a.Low, b.High), Product(a.High, b.Low), Product(a.High, b.High)) with
        {
            MayBeUndefined = (a.MayBeInfinite && b.MayBeZero) || (a.MayBeZero && b.MayBeInfinite),
            MayBeInfinite = a.MayBeInfinite || b.MayBeInfinite,
            AvoidsZero = !a.MayBeZero && !b.MayBeZero,
        };

    public static Enclosure operator /(Enclosure a, Enclosure b)
    {
        // A divisor of exactly 0 may be +0 or −0, so the quotient may then be either infinity.
        var isPole = b.MayBeZero || (b.Low < 0 && b.High > 0);
        var dividend = b.High > 0 ? a : -a;
        var divisor = b.Magnitude;
        var least = Math.Abs(divisor.Low);
        var quotient = isPole ? Line : Spanning(
            Quotient(dividend.Low, least),
            Quotient(dividend.Low, divisor.High),
            Quotient(dividend.High, least),
            Quotient(dividend.High, divisor.High));
        return quotient with
        {
            MayBeUndefined = (a.MayBeZero && b.MayBeZero) || (a.MayBeInfinite && b.MayBeInfinite),
            MayBeInfinite = a.MayBeInfinite || b.MayBeZero,
            AvoidsZero = !a.MayBeZero && !b.MayBeInfinite,
        };
    }

    public bool Contains(double x) => x >= Low && x <= High;

    /// <summary>The enclosure of a quantity that is the one or the other.</summary>
    public Enclosure Hull(Enclosure other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High))
    {
        MayBeUndefined = MayBeUndefined || other.MayBeUndefined,
        MayBeInfinite = MayBeInfinite || other.MayBeInfinite,
        AvoidsZero = !MayBeZero && !other.MayBeZero,
    };

    /// <summary>Just its values from <paramref name="low"/> to <paramref name="high"/>.</summary>
    public Enclosure Within(double low, double high) => this with { Low = Math.Max(Low, low), High = Math.Min(High, high) };

    /// <summary>Allows for a relative error in each end, which leaves a 0 and an infinity as they are.</summary>
    public Enclosure Widened(double error) => this with
    {
        Low = Low == double.PositiveInfinity ? double.MaxValue : Low * (1 - Math.CopySign(error, Low)),
        High = High == double.NegativeInfinity ? double.MinValue : High * (1 + Math.CopySign(error, High)),
    };

    private static Enclosure Spanning(Rounded p, Rounded q, Rounded r, Rounded s) => new(
        Math.Min(Math.Min(p.Down, q.Down), Math.Min(r.Down, s.Down)),
        Math.Max(Math.Max(p.Up, q.Up), Math.Max(r.Up, s.Up)));

    // Knuth's two-sum gives the rounding error exactly.
    private static Rounded Sum(double x, double y)
    {
        var sum = x + y;
        var part = sum - x;
        return new Rounded(sum, (x - (sum - part)) + (y - part));
    }

    // The sign of a rounding error needs a truly fused multiply–add, in software if need be: a plain one would always give 0.
    // An infinite end stands for large finite values, so 0 times it is 0.
    private static Rounded Product(double x, double y) =>
        x == 0 || y == 0 ? default : new Rounded(x * y, Math.FusedMultiplyAdd(x, y, -(x * y)));

    // For y ≥ 0. Where both are infinite the quotient may be anything of that sign, which the other corners show.
    private static Rounded Quotient(double x, double y) =>
        x == 0 || double.IsInfinity(y) ? default : new Rounded(x / y, Math.FusedMultiplyAdd(-(x / y), y, x));

    /// <summary>A rounded result, and a number with the sign of the exact result less it; NaN where the result is not finite.</summary>
    private readonly record struct Rounded(double Value, double Error)
    {
        public double Down => double.IsNaN(Value) ? double.NegativeInfinity : Error >= 0 ? Value : Math.BitDecrement(Value);

        public double Up => double.IsNaN(Value) ? double.PositiveInfinity : Error <= 0 ? Value : Math.BitIncrement(Value);
    }
}
