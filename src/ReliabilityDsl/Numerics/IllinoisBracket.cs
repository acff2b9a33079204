namespace ReliabilityDsl.Numerics;

/// <summary>
/// Two places on opposite sides of a root, closed in by regula falsi with the Illinois rule: when one end moves twice running, the
/// value kept for the other is halved, so that the secant soon falls beyond the root and that end moves too.
/// </summary>
/// <remarks>
/// Unlike <see cref="Roots"/> it evaluates nothing. Its caller picks each place, says which side that is on, and decides when to
/// stop, so it can narrow many brackets in one block or cope with noise. It is a mutable struct: keep it in one variable.
/// </remarks>
internal struct IllinoisBracket(double low, double valueAtLow, double high, double valueAtHigh)
{
    private double lowWeight = valueAtLow;
    private double highWeight = valueAtHigh;
    private bool lowMovedLast;
    private bool highMovedLast;

    public double Low { get; private set; } = low;

    public double High { get; private set; } = high;

    public readonly double Width => High - Low;

    /// <summary>Where the secant meets zero, as a share of the way from <see cref="Low"/> to <see cref="High"/>.</summary>
    public readonly double SecantShare => lowWeight / (lowWeight - highWeight);

    /// <summary>If not, <see cref="SecantShare"/> is 0 or NaN.</summary>
    public readonly bool HasFiniteValues => double.IsFinite(lowWeight) && double.IsFinite(highWeight);

    /// <summary>Takes a place on the same side of the root as <see cref="Low"/>.</summary>
    public void MoveLow(double to, double value)
    {
        if (lowMovedLast)
            highWeight /= 2;
        Low = to;
        lowWeight = value;
        lowMovedLast = true;
        highMovedLast = false;
    }

    /// <summary>Takes a place on the same side of the root as <see cref="High"/>.</summary>
    public void MoveHigh(double to, double value)
    {
        if (highMovedLast)
            lowWeight /= 2;
        High = to;
        highWeight = value;
        highMovedLast = true;
        lowMovedLast = false;
    }
}
